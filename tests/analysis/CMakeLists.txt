bandlimit_unit_test(analysis SOURCES test_facts.c LIBRARIES bl_intent)
