"""Reading and writing files. Readers raise `InputError`; writers leave no broken file."""
