diskwitness_subfolders()
