diskwitness_library(acquire dw_evidence dw_io)
