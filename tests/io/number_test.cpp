#include "mamp/io/text/number.hpp"

#include "support/catch.hpp"

TEST_CASE("a standard library without from_chars for doubles reads the same numbers") {
  const char* const text = GENERATE("0", "-0.5", "1.", ".5", "1e3", "2.5E-7", "0.1", "inf", "1e999",
                                    "179769313486231570e291", "", ".", "-", "1e", "1e+", "--1",
                                    "1-", "1.2.3", " 1", "1 ", "1,5", "0x10", "1f", "e5");
  INFO(text);
  CHECK(mamp::detail::from_stream(text) == mamp::detail::from_whole_text<double>(text));
}
