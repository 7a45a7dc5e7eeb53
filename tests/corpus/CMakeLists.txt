diskwitness_test(corpus dw_scenario dw_io)
