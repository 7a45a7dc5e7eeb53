diskwitness_library(evidence dw_ata)
