# What was written against release 0.1.0 keeps working. bandlimit.h, flags.txt and builtins.txt
# record that release, and are never brought up to date. .ci/check-install builds engine/.
bandlimit_unit_test(release_library SOURCES test_library.c LIBRARIES Bandlimit::shared)
bandlimit_command_test(release_commands test_commands.py)
