diskwitness_library(model dw_evidence)
target_compile_definitions(dw_model PRIVATE DISKWITNESS_VERSION="${PROJECT_VERSION}")
