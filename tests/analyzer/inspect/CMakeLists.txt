diskwitness_test(inspect dw_inspect dw_exhibit dw_scenario dw_io)
