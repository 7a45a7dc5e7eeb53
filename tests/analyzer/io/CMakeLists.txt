diskwitness_test(io dw_io)
