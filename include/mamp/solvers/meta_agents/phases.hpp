// One agent as a finite automaton that takes a turn at each beat of a clock.
//
// If the beat is the grain of all times, the automaton's runs are exactly the agent's paths on that
// grain. With a longer beat every path still gives a run: a turn holds only the cells that are
// certain to be held at its tick, and a motion may take either of two numbers of beats.
// Without a clock, a turn is a stretch of a motion in which its cells stay the same, and may be
// repeated at will. Such runs say nothing of cost, but if there are none there is no path either.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <numeric>
#include <optional>
#include <span>

#include "mamp/model/budget.hpp"
#include "mamp/search/task.hpp"
#include "mamp/support/arena.hpp"
#include "mamp/support/id_map.hpp"

namespace mamp::detail {

struct Clock {
  Tick grain = 1;        ///< every departure is a multiple of it
  Tick beat = 1;         ///< a multiple of the grain
  bool stopped = false;  ///< only the order of events counts

  /// How long before a beat an event may have been that is first seen at it.
  [[nodiscard]] Tick lag() const { return beat - grain; }

  /// How many beats come before this tick.
  [[nodiscard]] Tick beats_before(Tick tick) const { return (tick + beat - 1) / beat; }
};

/// What the automata of a group have met so far.
struct Ground {
  IdMap numbers{};
  Buffer<Cell> cells{};  ///< by their number here, from 0
  Tick grain = 0;        ///< divides all times
  Tick quickest = max_tick;
  std::size_t bytes = 0;
  std::uint64_t effort = 0;  ///< on their turns

  Cell number(Cell cell) {
    const std::uint32_t id = numbers.add(static_cast<std::uint64_t>(cell));
    if (id > cells.size()) cells.push_back(cell);
    return id - 1;
  }

  void note(const Arc& arc) {
    grain = common_grain(std::gcd(grain, arc.duration), arc.sweeps);
    quickest = std::min(quickest, arc.duration);
  }
};

class Phases {
 public:
  using Id = std::uint32_t;

  struct Turn {
    std::span<const std::uint32_t> cells;  ///< held at this beat, as Ground numbers them
    Id next = 0;
    std::optional<MotionId> departs{};
  };

  struct Phase {
    StateId state = 0;  ///< where the agent is, or is going
    bool parked = false;
    Tick busy = 0;                   ///< beats until it is there
    std::span<const Sweep> holds{};  ///< that it is committed to, in beats from now
    Tick to_go = 0;                  ///< the agent's arrival is at least this far off, less the lag
    std::span<const Turn> turns{};
    bool unfolded = false;
  };

  /// Phase 0 is the start.
  Phases(Task& task, Clock clock, Tick margin, Ground& ground, Budget& budget)
      : task_(task),
        gauge_(task.exact_gauge()),
        clock_(clock),
        margin_(margin),
        ground_(ground),
        arena_(budget),
        charge_(budget) {
    stand(task.start, clock.beats_before(margin));
    phase_of({task.start});
  }

  /// Valid until the next `turns`.
  const Phase& operator[](Id id) const { return phases_[id]; }

  /// Those after which the goal may still be reached.
  std::span<const Turn> turns(Id id) {
    if (!phases_[id].unfolded) unfold(id);
    return phases_[id].turns;
  }

 private:
  /// Further out, an estimate is only a lower bound. The graph may have no end.
  static constexpr std::size_t last_level = 3;
  static constexpr std::uint64_t effort_per_hold = 8;  // against 1 for trying a turn

  void unfold(Id id) {
    const Phase phase = phases_[id];
    turns_.clear();
    const auto begin_turn = [&] { holds_.assign(phase.holds); };
    if (phase.busy > 0) {
      begin_turn();
      end_turn({phase.state, false, phase.busy - 1});
      if (clock_.stopped) turns_.push_back({arena_.copy(now_), id});
    } else {
      if (task_.is_goal(phase.state)) {
        begin_turn();
        stand(phase.state, 1);
        end_turn({phase.state, true});
      }
      if (!phase.parked && task_.graph->place(phase.state).can_wait) {
        begin_turn();
        stand(phase.state, 1 + margin_ / clock_.beat);
        end_turn({phase.state});
      }
      arcs_.clear();
      if (!phase.parked) task_.graph->arcs(phase.state, arcs_);
      for (const Arc& arc : arcs_) {
        if (clock_.stopped) {
          depart_untimed(arc);
          continue;
        }
        ground_.note(arc);
        const Tick fewest = std::max<Tick>(clock_.beats_before(arc.duration - clock_.lag()), 1);
        for (Tick beats = fewest; beats <= clock_.beats_before(arc.duration); ++beats) {
          begin_turn();
          sweep(arc);
          end_turn({arc.to, false, beats - 1}, arc.motion);
        }
      }
    }
    phases_[id].turns = arena_.copy(turns_);
    phases_[id].unfolded = true;
  }

  void depart_untimed(const Arc& arc) {
    Buffer<Tick> events{0, arc.duration};
    for (const Sweep& sweep : arc.sweeps) events.append(std::array{sweep.begin, sweep.end});
    sort_unique(events);
    const auto rank = [&](Tick time) {
      return std::lower_bound(events.begin(), events.end(), time) - events.begin();
    };
    for (const Tick repeats : {0, 1}) {  // of the first stretch; the others repeat in `unfold`
      holds_.clear();
      for (const auto& [cell, begin, end] : arc.sweeps) {
        hold(arc.base + cell, begin == 0 ? 0 : rank(begin) + repeats, rank(end) + repeats);
      }
      end_turn({arc.to, false, rank(arc.duration) + repeats - 1}, arc.motion);
    }
  }

  void stand(StateId state, Tick beats) {
    task_.graph->for_each_cell(state, [&](Cell cell) { hold(cell, 0, beats); });
  }

  void sweep(const Arc& arc) {
    for (const auto& [cell, begin, end] : arc.sweeps) {
      hold(arc.base + cell, clock_.beats_before(begin),
           clock_.beats_before(end + margin_ - clock_.lag()));
    }
  }

  void hold(Cell cell, Tick begin, Tick end) {
    const Cell number = ground_.number(cell);
    if (begin < end) holds_.push_back({number, begin, end});
  }

  /// Takes this beat off the holds, and leaves the rest to the next phase.
  void end_turn(Phase next, std::optional<MotionId> departs = {}) {
    ground_.effort += effort_per_hold * (holds_.size() + 1);
    coalesce(holds_);
    now_.clear();
    for (auto& [cell, begin, end] : holds_) {
      if (begin == 0) now_.push_back(static_cast<std::uint32_t>(cell));
      begin = std::max<Tick>(begin - 1, 0);
      --end;
    }
    holds_.erase_if([](const Sweep& held) { return held.end == 0; });
    ground_.bytes += sizeof(Turn) + now_.size() * sizeof(std::uint32_t);
    const Id id = phase_of(next);
    if (phases_[id].to_go < forever) turns_.push_back({arena_.copy(now_), id, departs});
  }

  /// With `holds_` as its holds.
  Id phase_of(Phase phase) {
    std::uint64_t key = 2 * std::uint64_t{phase.state} + (phase.parked ? 1 : 0);
    const auto mix = [&](Tick value) {
      key = (key ^ key >> 29U) * 0x9e3779b97f4a7c15U + static_cast<std::uint64_t>(value);
    };
    mix(phase.busy);
    for (const Sweep& held : holds_) {
      for (const Tick value : {held.cell, held.begin, held.end}) mix(value);
    }
    const Id id = ids_.add(key, [&](Id number) {
      const Phase& known = phases_[number - 1];
      return known.state == phase.state && known.parked == phase.parked &&
             known.busy == phase.busy &&
             std::equal(holds_.begin(), holds_.end(), known.holds.begin(), known.holds.end());
    }) - 1;
    if (id < phases_.size()) return id;
    const std::scoped_lock lock(task_.heuristic_in_use);
    phase.holds = arena_.copy(holds_);
    phase.to_go =
        phase.busy * clock_.beat + gauge_.sharpened(phase.state, forever, last_level).ticks;
    phases_.push_back(phase);
    ground_.bytes += 4 * sizeof(Phase) + holds_.size() * sizeof(Sweep);
    charge_.raise_to(phases_.bytes() + ids_.bytes());
    return id;
  }

  Task& task_;
  Gauge gauge_;
  Clock clock_;
  Tick margin_;
  Ground& ground_;
  Arena arena_;
  Charge charge_;
  IdMap ids_;
  Buffer<Phase> phases_;
  Buffer<Sweep> holds_;
  Buffer<std::uint32_t> now_;
  Buffer<Turn> turns_;
  Buffer<Arc> arcs_;
};

}  // namespace mamp::detail
