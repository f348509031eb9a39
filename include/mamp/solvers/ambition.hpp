// What the settings ask of a solve's heuristics and paths.
#pragma once

#include "mamp/model/heuristic.hpp"
#include "mamp/model/settings.hpp"
#include "mamp/solvers/instance.hpp"
#include "mamp/solvers/techniques.hpp"

namespace mamp::detail {

class Ambition {
 public:
  Ambition(const Settings& settings, const Techniques& techniques)
      : settings_(settings),
        has_lns_(settings.solver == Solver::automatic && techniques.lns),
        rough_(has_lns_ && techniques.rough_heuristics) {}

  [[nodiscard]] bool near_optimum() const {
    return settings_.suboptimality < exacting_below || settings_.improve;
  }

  [[nodiscard]] bool prefers_calm() const { return settings_.calm && has_lns_; }

  /// The share by which rough heuristics may leave the first bound short. 0 asks for exact ones.
  [[nodiscard]] double bearable_loss() const {
    if (!rough_) return 0;
    if (settings_.proof_time.count() == 0) return 1;
    return near_optimum() ? 0 : (settings_.suboptimality - 1) * rounding_share;
  }

  /// Of the LNS's paths until it has a plan. For the optimum, calm only breaks ties.
  [[nodiscard]] Aim first_aim() const {
    const bool has_room = settings_.suboptimality > 1 && !settings_.improve;
    return prefers_calm() && has_room ? Aim::calm : Aim::quick;
  }

 private:
  static constexpr double rounding_share = 0.25;  // of what w allows

  const Settings& settings_;
  bool has_lns_;
  bool rough_;
};

}  // namespace mamp::detail
