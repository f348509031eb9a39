// Chooses between two methods by what each has gained for its work of late.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "mamp/model/time.hpp"

namespace mamp::detail {

class Payoffs {
 public:
  /// 0 or 1: the one that pays better, unless the other is due its small share.
  [[nodiscard]] std::size_t choose() const {
    const std::size_t better = of_[1].gain * of_[0].work > of_[0].gain * of_[1].work ? 1 : 0;
    return of_[1 - better].work * small_share < of_[better].work ? 1 - better : better;
  }

  void record(std::size_t method, Tick gain, std::uint64_t work) {
    of_[method].gain += static_cast<double>(gain);
    of_[method].work += static_cast<double>(work);
    if (of_[method].work < memory || of_[1 - method].work * small_share < memory) return;
    for (Account& account : of_) account = {account.gain / 2, account.work / 2};
  }

 private:
  static constexpr double small_share = 8;
  static constexpr double memory = 1 << 19;  // in work

  struct Account {
    double gain = 0;
    double work = 0;
  };

  std::array<Account, 2> of_{};
};

}  // namespace mamp::detail
