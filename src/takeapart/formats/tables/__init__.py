"""Tables. Text files, workbooks and Python records all become `Sheet`s, which one reader makes into a product."""
