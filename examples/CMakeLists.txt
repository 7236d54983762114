# Each example is also a test, which passes on the answer that it must print.
function(dioph_add_example name expected)
  add_executable(example_${name} ${name}.c)
  dioph_set_flags(example_${name})
  set_target_properties(example_${name} PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples)
  target_link_libraries(example_${name} PRIVATE dioph::dioph)
  add_test(NAME example_${name} COMMAND example_${name})
  set_tests_properties(example_${name} PROPERTIES PASS_REGULAR_EXPRESSION "^${expected}\n$")
endfunction()

dioph_add_example(batch "666 of 1000 systems have solutions")
dioph_add_example(branch_and_bound "least cost 140 at x = 0 3 1 6 2 7")
dioph_add_example(reaction "2 KMnO4 [+] 16 HCl -> 2 KCl [+] 2 MnCl2 [+] 8 H2O [+] 5 Cl2")
