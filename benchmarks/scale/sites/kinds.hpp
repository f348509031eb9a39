// The kinds of tight site. Each is laid out and then driven, one robot at a time, so it has a plan.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <random>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "scale/sites/builder.hpp"

namespace mamp::bench {
namespace sites {

/// A queue is listed from its closed end, so it leaves in this order.
inline Robots last_first(const Robots& robots) { return {robots.rbegin(), robots.rend()}; }

inline Spots turned_round(Spots places) {
  for (Spot& place : places) place = place.turned(2);
  return places;
}

/// All one way or all the other.
inline Spots either_way(SiteBuilder& site, const Spots& places) {
  return site.between(0, 1) == 0 ? places : turned_round(places);
}

/// Robots at the closed end of a lane change their order, with a room at its other end.
inline void dead_end(SiteBuilder& site) {
  const int count = site.between(2, 5);
  const Spot door = site.lane(site.origin(), site.queue_length(count) + site.between(10, 90));
  const Spots stalls = site.room(door, count, site.between(2, 15));
  const Spots places = site.queue(site.origin(), count);
  const Robots robots = site.add(either_way(site, places));
  site.drive(last_first(robots), stalls);
  const Robots order = site.reordered(robots);
  site.drive(order, either_way(site, places));
}

/// The deepest robot of such a lane must get out, and the others end as they began.
inline void dig(SiteBuilder& site) {
  const int count = site.between(2, 6);
  const Spot door = site.lane(site.origin(), site.queue_length(count) + site.between(10, 70));
  const Spots stalls = site.room(door, count, site.between(2, 15));
  const Spots places = either_way(site, site.queue(site.origin(), count));
  const Robots robots = site.add(places);
  site.drive(last_first(robots), stalls);
  site.drive({robots.begin() + 1, robots.end()}, {places.begin() + 1, places.end()});
}

/// As `dead_end`, in a lane that is closed at both ends and has a bay far along it.
inline void far_bay(SiteBuilder& site) {
  const int count = site.between(2, 4);
  const int spare = site.between(0, 3);
  const int reach = site.bay_reach(count, spare);
  const Spot middle =
      site.lane(site.origin(), site.queue_length(count) + site.between(20, 90) + reach);
  site.lane(middle, reach + site.between(15, 40));
  const Spots stalls = site.bay(middle, count, spare);
  const Spots places = either_way(site, site.queue(site.origin(), count));
  const Robots robots = site.add(places);
  site.drive(last_first(robots), stalls);
  site.drive(site.reordered(robots), places);
}

/// Two rooms with one lane between them, whose robots change places.
inline void one_lane(SiteBuilder& site) {
  const int count = site.between(2, 5);
  const Spot door = site.lane(site.origin(), site.between(30, 140));
  const int spare = site.between(2, 12);
  const Spots home = site.room(site.origin().turned(2).ahead(1), count, spare);
  Spots away = site.room(door, 2 * count, spare);
  site.shuffle(away);
  const Spots vacant(away.begin() + count, away.end());
  away.resize(home.size());
  const Robots going = site.add(home);
  const Robots coming = site.add(away);
  site.drive(going, vacant);
  site.drive(coming, home);
  site.drive(going, away);
}

/// Several full dead-end aisles off one room, whose robots are shuffled among them all.
inline void store(SiteBuilder& site) {
  const int aisles = site.between(2, 4);
  const int depth = site.between(2, 4);
  const int length = site.queue_length(depth) + site.between(5, 30);
  const int spacing = 2 * site.between(7, 11);
  const int outermost = (aisles - 1) * spacing / 2;
  Spots places;
  for (int aisle = 0; aisle < aisles; ++aisle) {
    const Spot end = site.origin().left(aisle * spacing - outermost);
    site.lane(end, length);
    for (const Spot place : site.queue(end, depth)) places.push_back(place);
  }
  const Spots stalls =
      site.room(site.origin().ahead(length), aisles * depth, site.between(5, 25), outermost);
  places = either_way(site, places);
  const Robots robots = site.add(places);
  site.drive(last_first(robots), stalls);
  site.drive(site.reordered(robots), places);
}

/// Four dead-end arms, whose robots each go to the opposite one. The only refuge is another arm.
inline void crossing(SiteBuilder& site) {
  const int count = site.between(1, 3) == 3 ? 2 : 1;
  const int reach = site.junction(site.origin());
  std::array<Spots, 4> ends;
  std::array<Spots, 4> refuges;
  std::array<Robots, 4> robots;
  for (std::size_t arm = 0; arm < 4; ++arm) {
    const Spot outwards = site.origin().turned(static_cast<int>(arm));
    const int length = reach + site.queue_length(2 * count) + site.between(5, 30);
    const Spots places = site.queue(site.lane(outwards, length).turned(2).ahead(1), 2 * count);
    robots[arm] = site.add({places.begin(), places.begin() + count});
    ends[arm] = turned_round({places.begin(), places.begin() + count});
    refuges[arm] = turned_round({places.begin() + count, places.end()});
  }
  for (std::size_t arm = 0; arm < 2; ++arm) {
    site.drive(last_first(robots[arm]), refuges[arm + 1]);
    site.drive(last_first(robots[arm + 2]), ends[arm]);
    site.drive(robots[arm], ends[arm + 2]);
  }
}

/// The last robot of a convoy must arrive first, and the lane has an alcove just for the others.
inline void alcove(SiteBuilder& site) {
  const int count = site.between(2, 4);
  const int half = site.queue_length(count) + site.bay_reach(count - 1, 0);
  const Spot middle = site.lane(site.origin(), half + site.between(2, 40));
  const Spot end = site.lane(middle, half + site.between(2, 40)).turned(2).ahead(1);
  const Spots stalls = site.bay(middle, count - 1, 0);
  const Robots robots = site.add(site.queue(site.origin(), count));
  site.drive(last_first({robots.begin() + 1, robots.end()}), stalls);
  site.drive(robots, turned_round(site.queue(end, count)));
}

/// A `dead_end` that opens on a large hall, in which many more robots have errands of their own.
inline void hall(SiteBuilder& site) {
  const int count = site.between(2, 4);
  const Spot door = site.lane(site.origin(), site.queue_length(count) + site.between(10, 50));
  const int rows = site.between(6, 8);
  Spots vacant = site.hall(door, rows, site.between(7, 10));
  site.shuffle(vacant);
  const Spots places = either_way(site, site.queue(site.origin(), count));
  const Robots knot = site.add(places);
  const auto half = vacant.begin() + static_cast<std::ptrdiff_t>(vacant.size() / 2);
  const Robots others = site.add({vacant.begin(), half});
  vacant.erase(vacant.begin(), half);
  site.drive(last_first(knot), vacant);
  site.drive(site.reordered(knot), places);
  site.drive(others, vacant);
}

}  // namespace sites

struct SiteKind {
  std::string_view name;
  void (*lay_out)(SiteBuilder&);
};

inline constexpr std::array<SiteKind, 8> site_kinds{{{"dead-end", sites::dead_end},
                                                     {"dig", sites::dig},
                                                     {"far-bay", sites::far_bay},
                                                     {"one-lane", sites::one_lane},
                                                     {"store", sites::store},
                                                     {"crossing", sites::crossing},
                                                     {"alcove", sites::alcove},
                                                     {"hall", sites::hall}}};

/// One for each vehicle alone, and the rest with mixed fleets.
inline constexpr std::size_t sites_of_a_kind = 8;

/// Writes the site of this kind and number, from 0, and returns its problem file.
inline fs::path write_site(const SiteKind& kind, std::size_t number, std::uint64_t seed,
                           const fs::path& folder) {
  // Mixed are all vehicles, then all but the fine one, then the disc and the cart.
  const std::span<const Vehicle> all(vehicles);
  const std::array mixed{all, all.first(4), all.first(2)};
  const bool alone = number < all.size();
  const auto fleet = alone ? all.subspan(number, 1) : mixed.at(number - all.size());
  std::seed_seq seeds{seed >> 32U, seed, digest(kind.name), std::uint64_t{number}};
  SiteBuilder builder(fleet, seeds);
  kind.lay_out(builder);
  return builder.site().write(
      folder, fmt::format("{}-{}-{}", kind.name, number + 1, alone ? fleet[0].name : "mixed"));
}

}  // namespace mamp::bench
