// Stopping works with whatever standard library this is built with.
#include "mamp/model/stop.hpp"

#include <thread>

int main() {
  mamp::StopSource source;
  const mamp::StopToken token = source.get_token();
  if (token.stop_requested() || mamp::StopToken().stop_requested()) return 1;
  bool first = false;
  std::thread([&first, copy = source]() mutable { first = copy.request_stop(); }).join();
  return first && token.stop_requested() && !source.request_stop() ? 0 : 1;
}
