// Turns moves made one after the other into a plan. Each cell is used in the order of the moves,
// and each move starts as early as that and the closures allow, so agents that do not meet drive at
// once.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/solvers/instance.hpp"
#include "mamp/solvers/rule_based/configuration.hpp"
#include "mamp/support/number_map.hpp"

namespace mamp::detail {

class Scheduler {
 public:
  /// By member. Nothing if closures, or a start that forbids waiting, rule out this order. Adds the
  /// moves that it has timed to `effort`.
  static std::optional<Solution> of(const Configuration& configuration, const Instance& instance,
                                    Budget& budget, std::uint64_t& effort) {
    Charge charge(budget);
    charge.add(configuration.moves().size() * (sizeof(Tick) + 2 * sizeof(TimedMotion)));
    Buffer<Tick> earliest(configuration.moves().size());
    for (int passes = 0; passes < most_passes; ++passes) {
      Scheduler pass(configuration, instance, earliest, budget);
      effort += configuration.moves().size();
      if (!pass.fill()) break;
      if (!pass.put_off_) return std::move(pass.solution_);
    }
    return {};
  }

 private:
  using Member = Configuration::Member;

  static constexpr int most_passes = 64;
  static constexpr std::size_t no_move = ~std::size_t{0};

  /// The last hold of a cell.
  struct Use {
    Member member = nobody;
    Tick end = 0;
  };

  Scheduler(const Configuration& configuration, const Instance& instance, Buffer<Tick>& earliest,
            Budget& budget)
      : config_(configuration),
        closures_(instance.closures),
        margin_(instance.margin),
        earliest_(earliest),
        poll_(budget),
        solution_(configuration.size()) {
    last_move_.resize(configuration.size(), no_move);
  }

  bool fill() {
    for (std::size_t first = 0; first < config_.moves().size(); first += run_.size()) {
      if (!add_run(first)) return false;
    }
    for (Member member = 0; member < config_.size(); ++member) {
      if (!stand_until(member, forever)) return false;
    }
    return true;
  }

  [[nodiscard]] StateId at(Member member) const {
    return solution_[member].empty() ? config_.task(member).start : solution_[member].back().to;
  }

  /// Times the moves from `first` on that follow each other without a chance to wait.
  bool add_run(std::size_t first) {
    const Member member = config_.moves()[first].member;
    gather_run(first);
    const Tick ready = arrival(solution_[member]);
    Tick now = first_departure(member, std::max(ready, earliest_[first]));
    if (now > ready && !config_.task(member).graph->place(at(member)).can_wait) return false;
    if (now > max_tick || !stand_until(member, now)) return false;
    config_.for_each_cell(member, at(member), [&](Cell cell) { hold(cell, member, now); });
    for (const Arc& arc : run_) {
      for (const Sweep& sweep : arc.sweeps) hold(arc.base + sweep.cell, member, now + sweep.end);
      solution_[member].push_back({arc.motion, arc.to, now, now + arc.duration});
      now += arc.duration;
    }
    last_move_[member] = first;
    departed_[member] = now - length_;
    return now <= max_tick;
  }

  void gather_run(std::size_t first) {
    const Member member = config_.moves()[first].member;
    IndexedGraph& graph = *config_.task(member).graph;
    run_.clear();
    length_ = 0;
    StateId state = at(member);
    for (std::size_t i = first; i < config_.moves().size() && config_.moves()[i].member == member;
         ++i) {
      if (i > first && graph.place(state).can_wait) break;
      graph.arcs(state, arcs_);
      run_.push_back(find_arc(arcs_, config_.moves()[i].motion));
      poll_(run_.back().sweeps.size() + 1);
      length_ += run_.back().duration;
      state = run_.back().to;
    }
  }

  /// After the others who came before, and clear of closures.
  Tick first_departure(Member member, Tick depart) {
    const auto follow = [&](Cell cell, Tick enters) {
      const Use use = uses_.get(cell);
      if (use.member != member) depart = std::max(depart, use.end - enters);
    };
    Tick offset = 0;
    for (const Arc& arc : run_) {
      for (const Sweep& sweep : arc.sweeps) follow(arc.base + sweep.cell, offset + sweep.begin);
      offset += arc.duration;
    }
    config_.for_each_cell(member, run_.back().to, [&](Cell cell) { follow(cell, length_); });
    for (Tick tried = -1; tried < depart && !closures_.empty();) {
      tried = depart;
      offset = 0;
      for (const Arc& arc : run_) {
        const Tick clear = closures_.first_departure(arc, depart + offset, margin_, poll_);
        if (clear == forever) return forever;
        depart = clear - offset;
        offset += arc.duration;
      }
    }
    return depart;
  }

  /// If a closure comes while the agent stands, it must arrive after that, in the next pass. False
  /// if it cannot.
  bool stand_until(Member member, Tick end) {
    const Tick since = arrival(solution_[member]);
    const bool at_start = last_move_[member] == no_move;
    if (closures_.empty() || (end == since && !(at_start && margin_ > 0))) return true;
    Tick reopens = 0;
    config_.for_each_cell(member, at(member), [&](Cell cell) {
      for (const Sweep& window : closures_.after(cell, since)) {
        if (window.begin >= end + margin_) break;
        poll_();
        reopens = std::max(reopens, window.end);
      }
    });
    if (reopens == 0) return true;
    if (at_start || reopens == forever) return false;
    earliest_[last_move_[member]] = departed_[member] + reopens - since;
    put_off_ = true;
    return true;
  }

  void hold(Cell cell, Member member, Tick end) {
    Use& use = uses_[cell];
    use = {member, std::max(use.end, end + margin_)};
  }

  const Configuration& config_;
  const Closures& closures_;
  Tick margin_;
  Buffer<Tick>& earliest_;  // by move: what earlier passes have learnt
  Poll poll_;
  Solution solution_;
  ValueMap<Use> uses_;                                    // by cell
  Buffer<std::size_t> last_move_;                         // by member: where its last run began
  Buffer<Tick> departed_ = Buffer<Tick>(config_.size());  // and when
  bool put_off_ = false;
  Buffer<Arc> run_;
  Tick length_ = 0;  // of the run
  Buffer<Arc> arcs_;
};

}  // namespace mamp::detail
