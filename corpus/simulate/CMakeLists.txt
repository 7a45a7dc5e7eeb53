add_executable(diskwitness-simulate main.cpp)
target_link_libraries(diskwitness-simulate PRIVATE dw_scenario dw_io)
