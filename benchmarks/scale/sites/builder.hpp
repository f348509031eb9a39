// The parts that sites are made of, sized for a fleet, and seeded choices among them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <random>
#include <span>
#include <utility>
#include <vector>

#include "scale/sites/site.hpp"
#include "scale/sites/vehicles.hpp"

namespace mamp::bench {

using Spots = std::vector<Spot>;
using Robots = std::vector<std::size_t>;

/// Lengths are tiles. A seed gives the same site with any compiler and standard library, as long
/// as no call has two arguments that both draw.
class SiteBuilder {
 public:
  SiteBuilder(std::span<const Vehicle> fleet, std::seed_seq& seeds)
      : random_(seeds), extent_(largest_extent(fleet)), lane_(extent_.aside + between(1, 2)) {
    for (const Vehicle& vehicle : fleet) {
      fleet_.push_back(&vehicle);
      lane_ = std::min(lane_, vehicle.extent.width() - 1);  // too narrow for two abreast
    }
    shuffle(fleet_);
    pitch_ = 2 * extent_.reach() + between(2, 4);
    turning_ = std::max(lane_, extent_.turning + 1);
    origin_.quarters = between(0, 3);
  }

  [[nodiscard]] const Site& site() const { return site_; }

  /// Where to begin, facing any way.
  [[nodiscard]] Spot origin() const { return origin_; }

  /// The length of a lane that this many robots fill, whichever way each faces.
  [[nodiscard]] int queue_length(int robots) const { return robots * pitch_; }

  /// Both ends included.
  int between(int least, int most) {
    return least + static_cast<int>(random_() % static_cast<std::uint64_t>(most - least + 1));
  }

  template <class Item>
  void shuffle(std::vector<Item>& items) {
    for (std::size_t count = items.size(); count > 1; --count) {
      std::swap(items[count - 1], items[random_() % count]);
    }
  }

  /// Any order but the given one, of two robots or more.
  Robots reordered(const Robots& robots) {
    Robots order = robots;
    while (order == robots) shuffle(order);
    return order;
  }

  /// Cuts a single lane, and returns the tile after its last.
  Spot lane(Spot from, int length) {
    site_.cut(from, length, lane_);
    return from.ahead(length);
  }

  /// Places in a lane, from its closed end on, that face away from that end.
  [[nodiscard]] Spots queue(Spot end, int count) const {
    Spots places;
    for (int i = 0; i < count; ++i) places.push_back(end.ahead(extent_.reach() + 1 + i * pitch_));
    return places;
  }

  /// Cuts a room that begins at `door`: space to turn, and behind it a row of stalls, which it
  /// returns. Each can be reached while the others are taken. Further doors may lie up to `doors`
  /// tiles to either side, and the room is `spare` tiles larger each way than it need be.
  Spots room(Spot door, int count, int spare, int doors = 0) {
    const int spacing = extent_.width() + 2;
    const int row = (count - 1) * spacing;
    const int clear = 2 * turning_ + 1 + spare;
    site_.cut(door, clear + extent_.length() + 1,
              std::max((row + 1) / 2, doors) + turning_ + spare);
    Spots stalls;
    for (int i = 0; i < count; ++i) {
      stalls.push_back(door.ahead(clear + extent_.behind).left(i * spacing - row / 2));
    }
    return stalls;
  }

  /// A room to the left of a lane, with the lane as part of its space to turn.
  Spots bay(Spot on_lane, int count, int spare) {
    return room(on_lane.turned(1).ahead(-lane_), count, spare);
  }

  /// How far such a bay reaches along its lane, each way.
  [[nodiscard]] int bay_reach(int count, int spare) const {
    return ((count - 1) * (extent_.width() + 2) + 1) / 2 + turning_ + spare;
  }

  /// Cuts the least square in which a robot can turn into any lane, and returns its reach.
  int junction(Spot centre) {
    site_.cut(centre.ahead(-turning_), 2 * turning_ + 1, turning_);
    return turning_;
  }

  /// Cuts a hall that begins at `door`, and returns places that face any way, with space to turn
  /// between them.
  Spots hall(Spot door, int rows, int columns) {
    const int spacing = std::max(2 * (turning_ + extent_.reach() + 1), 24);
    site_.cut(door, (rows + 1) * spacing, (columns + 1) * spacing / 2);
    Spots places;
    for (int row = 1; row <= rows; ++row) {
      for (int column = 0; column < columns; ++column) {
        const Spot place = door.ahead(row * spacing).left((2 * column + 1 - columns) * spacing / 2);
        places.push_back(place.turned(between(0, 3)));
      }
    }
    return places;
  }

  /// A robot on each place. Those of a mixed fleet take turns.
  Robots add(const Spots& places) {
    Robots robots;
    for (const Spot place : places) {
      robots.push_back(site_.add(*fleet_[added_++ % fleet_.size()], place));
    }
    return robots;
  }

  /// The first robot drives to the first place, then the second to the second, and so on.
  void drive(const Robots& robots, const Spots& places) {
    for (std::size_t i = 0; i < robots.size(); ++i) site_.drive(robots[i], places.at(i));
  }

 private:
  std::mt19937_64 random_;
  std::vector<const Vehicle*> fleet_;
  Extent extent_;
  int lane_;         // from a lane's middle tile to its wall
  int pitch_ = 0;    // from one robot in a lane to the next
  int turning_ = 0;  // as in Extent, with a tile to spare
  Spot origin_;
  std::size_t added_ = 0;
  Site site_;
};

}  // namespace mamp::bench
