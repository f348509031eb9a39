# One libFuzzer program for all readers; `--parser=NAME` picks one. docs/testing.md shows a run.
# It is header-only, so that the readers are instrumented.
mamp_add_program(mamp-fuzz mamp::mamp fuzz.cpp)
target_link_libraries(mamp-fuzz PRIVATE mamp::io)
target_compile_definitions(mamp-fuzz PRIVATE MAMP_FUZZ_SEEDS="${CMAKE_CURRENT_SOURCE_DIR}/seeds")
set(sanitizers -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all)
target_compile_options(mamp-fuzz PRIVATE ${sanitizers} -UNDEBUG -D_GLIBCXX_ASSERTIONS)
target_link_options(mamp-fuzz PRIVATE ${sanitizers})
