"""What all pages share: the shell, the form, URL state and downloads."""
