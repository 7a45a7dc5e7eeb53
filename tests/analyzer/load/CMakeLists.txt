diskwitness_test(load dw_load dw_exhibit)
