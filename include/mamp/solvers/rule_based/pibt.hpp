// Moves a whole crowd, one motion each a timestep. An agent takes its best motion, and pushes
// whoever is in the way one motion aside; those longest from home choose first. This is PIBT
// (Okumura et al., AIJ 2022), with the rule of Okumura (IJCAI 2023) for two agents that must swap
// in a corridor.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "mamp/solvers/rule_based/configuration.hpp"
#include "mamp/solvers/rule_based/corridors.hpp"
#include "mamp/support/number_map.hpp"
#include "mamp/support/random.hpp"
#include "mamp/support/sort.hpp"

namespace mamp::detail {

class Pibt {
 public:
  using Member = Configuration::Member;

  Pibt(Configuration& configuration, Random& random)
      : config_(configuration),
        random_(random),
        corridors_(configuration),
        decided_(configuration.size()) {
    by_trip_ =
        order_by(config_.size(), [&](Member member) { return -config_.task(member).shortest; });
    for (Member i = 0; i < config_.size(); ++i) gauges_.push_back(config_.task(i).exact_gauge());
  }

  void step() {
    ++now_;
    update_order();
    for (const Member member : order_) {
      if (decided_[member] != now_) go(member, 0);
    }
    Tick left = 0;
    for (const Member member : order_) left += std::min(here(member), max_tick);
    if (left < best_.left) best_ = {left, now_, config_.moves().size()};
    if (stalled()) config_.rewind(best_.moves);
  }

  /// Whether the crowd as a whole has long come no nearer to its goals. It then stands where it was
  /// nearest.
  [[nodiscard]] bool stalled() const { return now_ > best_.time + best_.time / 4 + patience; }

  /// In motions weighed.
  [[nodiscard]] std::uint64_t effort() const { return effort_; }

 private:
  static constexpr std::uint32_t patience = 256;
  static constexpr std::size_t longest_chain = 1024;  // of pushes; each is a call

  struct Option {
    Tick to_go;
    std::uint32_t draw;  // breaks ties
    Arc arc;             // with a duration of 0, it is to stay
  };

  /// The time to the goal, from a state that surely has a way there, however far off.
  Tick to_go(Member member, StateId state, Gauge& gauge) const {
    const std::scoped_lock lock(config_.task(member).heuristic_in_use);
    return gauge.sharpened(state, forever).ticks;
  }

  Tick here(Member member) { return to_go(member, config_.at(member), gauges_[member]); }

  /// From a state next to the agent, after `here`. `forever` if that is much further from the goal:
  /// to know whether it is a trap would take the whole graph.
  Tick nearby(Member member, StateId state) {
    const std::scoped_lock lock(config_.task(member).heuristic_in_use);
    const Heuristic::Estimate found = gauges_[member].glimpse(state);
    return found.final ? found.ticks : forever;
  }

  /// Those who are away from home: first those who were in the last timestep, in their order.
  void update_order() {
    order_.erase_if([&](Member member) { return config_.home(member); });
    listed_.clear();
    listed_.resize(config_.size());
    for (const Member member : order_) listed_[member] = true;
    for (const Member member : by_trip_) {
      if (!listed_[member] && !config_.home(member)) order_.push_back(member);
    }
    effort_ += config_.size() / 4;
  }

  /// Whether the agent moved. One that is pushed must end off all cells that are claimed.
  bool go(Member member, std::size_t pushers) {
    decided_[member] = now_;
    if (pushers == longest_chain) return false;
    const std::size_t first = options_.size();
    list_options(member);
    const std::size_t end = options_.size();
    const StateId from = config_.at(member);
    const Member partner = swap_partner(member, options_[first].arc);
    if (partner != nobody) std::reverse(options_.begin() + first, options_.end());
    bool moved = false;
    for (std::size_t i = first; i < end && !moved; ++i) {
      const Arc arc = options_[i].arc;
      if (arc.duration == 0 && pushers == 0) break;
      moved = arc.duration > 0 && take(member, arc, pushers);
      if (moved && i == first && partner != nobody) pull(partner, from);
    }
    options_.resize(first);
    return moved;
  }

  /// Adds them to `options_`, the best first.
  void list_options(Member member) {
    const std::size_t first = options_.size();
    const StateId at = config_.at(member);
    const Tick own = here(member);
    options_.push_back({config_.home(member) ? 0 : own + config_.task(member).step, 0, {.to = at}});
    config_.arcs(member, at, arcs_);
    for (const Arc& arc : arcs_) {
      const Tick left = nearby(member, arc.to);
      if (left == forever || !config_.can_rest(member, arc.to)) continue;
      options_.push_back({arc.duration + left, random_.below(~std::uint32_t{0}), arc});
    }
    effort_ += arcs_.size() + 1;
    small_sort(options_.begin() + first, options_.end(), [](const Option& a, const Option& b) {
      return a.to_go != b.to_go ? a.to_go < b.to_go : a.draw < b.draw;
    });
  }

  bool take(Member member, const Arc& arc, std::size_t pushers) {
    bool possible = !is_claimed(member, arc.to);
    bool blocked = false;
    config_.for_each_blocker(member, arc, [&](Member other) {
      blocked = true;
      possible = possible && decided_[other] != now_;
    });
    effort_ += arc.sweeps.size() / 16;
    if (possible && blocked) {
      config_.for_each_cell(member, arc, [&](Cell cell) { ++claims_[cell]; });
      for (Member other = 0; possible && (other = config_.blocker(member, arc)) != nobody;) {
        possible = decided_[other] != now_ && go(other, pushers + 1);
      }
      config_.for_each_cell(member, arc, [&](Cell cell) { --claims_[cell]; });
    }
    if (possible) config_.move(member, arc);
    return possible;
  }

  [[nodiscard]] bool is_claimed(Member member, StateId state) const {
    bool claimed = false;
    config_.for_each_cell(member, state,
                          [&](Cell cell) { claimed = claimed || claims_.get(cell) > 0; });
    return claimed;
  }

  /// With whom the agent must change places before it can take its best motion, if with anyone. It
  /// then backs away to a fork, and pulls the other along.
  Member swap_partner(Member member, const Arc& best) {
    const StateId at = config_.at(member);
    if (best.duration == 0 || !corridors_.leads_on(member, at, best.to)) return nobody;
    const auto wants = [&](Member any, StateId from, StateId to) {
      Gauge gauge = gauges_[any];
      return to_go(any, to, gauge) < to_go(any, from, gauge);
    };
    const auto swap = [&](Member pusher, Member pushed) {
      return corridors_.must_swap(pusher, pushed, at, best.to, wants) &&
             corridors_.has_fork(member, best.to, at);
    };
    const Member ahead = corridors_.standing_in(member, best.to);
    if (ahead != nobody && decided_[ahead] != now_ && swap(member, ahead)) return ahead;
    // One behind would follow it in, and be stuck there.
    for (const Arc& arc : arcs_) {
      const Member behind = arc.to == best.to ? nobody : corridors_.standing_in(member, arc.to);
      if (behind != nobody && swap(behind, member)) return behind;
    }
    return nobody;
  }

  void pull(Member member, StateId to) {
    if (decided_[member] == now_ || is_claimed(member, to) || !config_.can_rest(member, to)) {
      return;
    }
    config_.arcs(member, config_.at(member), arcs_);
    for (const Arc& arc : arcs_) {
      if (arc.to != to || config_.blocker(member, arc) != nobody || nearby(member, to) == forever) {
        continue;
      }
      decided_[member] = now_;
      return config_.move(member, arc);
    }
  }

  Configuration& config_;
  Random& random_;
  Buffer<Gauge> gauges_;  // by member: exact wherever it has stood
  Corridors corridors_;
  Buffer<Member> by_trip_;  // the longest first
  Buffer<Member> order_;
  Buffer<bool> listed_;
  Buffer<std::uint32_t> decided_;  // by member: the last timestep in which it has had its turn
  NumberMap claims_;               // how many agents wait to drive over each cell
  Buffer<Option> options_;         // of each agent in the chain of pushes
  Buffer<Arc> arcs_;
  std::uint32_t now_ = 0;
  struct {
    Tick left = forever;  // the sum of the times to the goals
    std::uint32_t time = 0;
    std::size_t moves = 0;
  } best_;
  std::uint64_t effort_ = 0;
};

}  // namespace mamp::detail
