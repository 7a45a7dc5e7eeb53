find_package(TBB REQUIRED)
diskwitness_library(batch dw_io dw_load dw_pipeline dw_report dw_signing TBB::tbb)

if(DISKWITNESS_SANITIZE STREQUAL thread)
    set_source_files_properties(workers.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
        COMPILE_OPTIONS -fno-sanitize=thread COMPILE_DEFINITIONS DISKWITNESS_THREAD_SANITIZER)
endif()

install(PROGRAMS diskwitness.sbatch DESTINATION ${CMAKE_INSTALL_DATADIR}/diskwitness)
