diskwitness_test(dumps dw_dumps dw_exhibit)
