"""The site. Views are thin; what they do is in the modules beside this one."""
