diskwitness_library(fuzz_targets dw_cli dw_exhibit dw_inspect dw_scenario)
target_compile_definitions(dw_fuzz_targets PRIVATE DISKWITNESS_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
