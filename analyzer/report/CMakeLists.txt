diskwitness_library(report dw_model)
