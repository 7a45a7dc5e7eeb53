diskwitness_library(cli dw_acquire dw_batch dw_selftest Boost::program_options spdlog::spdlog)

add_executable(diskwitness main.cpp)
target_link_libraries(diskwitness PRIVATE dw_cli)
install(TARGETS diskwitness)

set(ingredients "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION},boost ${Boost_VERSION}")
foreach(module cairo fmt libewf libqpdf libzip openssl pango RapidJSON spdlog tbb)
    pkg_check_modules(version_of_${module} REQUIRED QUIET ${module})
    string(APPEND ingredients ",${module} ${version_of_${module}_VERSION}")
endforeach()
set(build_info ${CMAKE_CURRENT_BINARY_DIR}/build_info.cpp)
add_custom_target(build_info BYPRODUCTS ${build_info} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DCHECKOUT=${PROJECT_SOURCE_DIR} -DINGREDIENTS=${ingredients}
            -DOUTPUT=${build_info} -P ${CMAKE_CURRENT_SOURCE_DIR}/build_info.cmake)
target_sources(dw_cli PRIVATE ${build_info})
add_dependencies(dw_cli build_info)
set_source_files_properties(${build_info} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
