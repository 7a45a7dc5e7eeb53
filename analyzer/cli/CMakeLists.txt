diskwitness_library(cli dw_io dw_model Boost::program_options spdlog::spdlog)

add_executable(diskwitness main.cpp)
target_link_libraries(diskwitness PRIVATE dw_cli)
install(TARGETS diskwitness)
