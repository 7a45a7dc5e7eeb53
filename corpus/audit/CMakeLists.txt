diskwitness_library(audit dw_model dw_scenario)
