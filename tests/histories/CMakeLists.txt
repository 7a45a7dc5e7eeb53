add_executable(check-histories main.cpp)
target_link_libraries(check-histories PRIVATE dw_pipeline dw_audit dw_exhibit)
add_test(NAME histories COMMAND check-histories 2000)
# Rare coincidences that the first 2,000 seeds do not reach.
foreach(seed 3533 26394 27250 45326 61869)
    add_test(NAME history_${seed} COMMAND check-histories 1 ${seed})
endforeach()
