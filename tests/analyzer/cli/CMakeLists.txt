diskwitness_test(cli dw_cli)
