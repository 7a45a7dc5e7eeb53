diskwitness_test(signing dw_signing dw_exhibit Threads::Threads)
