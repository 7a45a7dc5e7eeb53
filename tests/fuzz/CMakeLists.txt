add_subdirectory(targets)
diskwitness_test(fuzz_replay dw_fuzz_targets)

# run.sh sets this, and has every library instrumented.
option(DISKWITNESS_FUZZ "Build the libFuzzer program; needs clang" OFF)
if(DISKWITNESS_FUZZ)
    add_executable(fuzz targets/main.cpp)
    target_link_libraries(fuzz PRIVATE dw_fuzz_targets)
    target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
endif()
