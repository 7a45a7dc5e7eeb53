diskwitness_library(fuzz_targets dw_acquire dw_exhibit dw_inspect dw_load dw_pipeline dw_report
                    dw_scenario)
target_compile_definitions(dw_fuzz_targets PRIVATE DISKWITNESS_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
