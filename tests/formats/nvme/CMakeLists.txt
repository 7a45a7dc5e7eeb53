diskwitness_test(nvme dw_exhibit)
