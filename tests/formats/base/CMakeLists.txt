diskwitness_test(base dw_base)
