diskwitness_library(nvme dw_base)
