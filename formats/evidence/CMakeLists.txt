diskwitness_library(evidence dw_ata dw_nvme)
