diskwitness_test(ata dw_ata dw_exhibit)
