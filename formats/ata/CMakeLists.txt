diskwitness_library(ata dw_base)
