// The layers of an SVG, still or animated.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mamp/view/parts/escape.hpp"
#include "mamp/view/parts/lane_still.hpp"
#include "mamp/view/parts/outline.hpp"
#include "mamp/view/parts/playback.hpp"
#include "mamp/view/parts/sheet.hpp"
#include "mamp/view/parts/stations.hpp"
#include "mamp/view/parts/track.hpp"
#include "mamp/view/parts/zone_shape.hpp"
#include "mamp/view/scene.hpp"
#include "mamp/view/svg.hpp"

namespace mamp {
namespace detail {

class Still {
 public:
  explicit Still(const Scene& scene, std::optional<Playback> playback = {})
      : scene_(scene),
        playback_(playback),
        sheet_(scene.map, 2),
        bounds_(sheet_.bounds(scene)),
        size_(bounds_.high - bounds_.low),
        pixel_(std::max(size_.x, size_.y) / longer_side),
        stations_(stations(sheet_, scene)) {}

  [[nodiscard]] std::string svg() const {
    const double width = std::ceil(std::max(size_.x / pixel_, least_width) + 2 * margin);
    const double height = std::ceil(size_.y / pixel_ + 2 * margin + caption_height);
    const Point corner = on_paper({0, 0});
    std::string text = fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
        R"(font-family="Helvetica,Arial,sans-serif" stroke-linejoin="round">)"
        "\n<title>{2}</title>\n"
        R"(<rect width="{0}" height="{1}" fill="#fff"/>)"
        "\n<g transform=\"translate({3:.2f} {4:.2f}) scale({5:.7g})\">\n",
        width, height, xml_text(scene_.title), corner.x, corner.y, 1 / pixel_);
    text += floor() + zones() + LaneStill(sheet_, scene_, pixel_, bounds_).svg() + closures();
    text += layer(fmt::format(R"(fill="none" stroke-width="{}" stroke-opacity="{}")",
                              pixels(few() ? 1.8 : 0.8), few() ? 0.75 : 0.35),
                  &Still::route);
    text += layer(fmt::format(R"(fill="#fff" fill-opacity="0.7" stroke-width="{}")",
                              pixels(few() ? 1.5 : 0.8)),
                  &Still::goal);
    text += layer(R"(stroke="none")", playback_ ? &Still::driving : &Still::start) + "</g>\n";
    if (few()) text += layer(R"(stroke-width="1.2")", &Still::waits_for);
    if (!stations_.empty()) {
      text += fmt::format("<g {}>\n", lettering);
      for (const Station& station : stations_) text += diamond(station);
      for (const Station& station : stations_)
        text += fault_ring(station.at, station.fault_reach, station.fault);
      text += "</g>\n";
    }
    text += layer(lettering, &Still::labels);
    return text + fmt::format(R"(<text x="{}" y="{}" font-size="13" fill="#475569">{}</text>)"
                              "\n</svg>\n",
                              margin, height - margin, xml_text(caption()));
  }

 private:
  // In pixels.
  static constexpr double longer_side = 900;
  static constexpr double least_width = 480;
  static constexpr double margin = 12;
  static constexpr double caption_height = 22;

  static constexpr std::string_view lettering =
      R"(font-size="11" text-anchor="middle" stroke="#fcfdfe" stroke-width="3" )"
      R"(paint-order="stroke")";

  using Draw = std::string (Still::*)(const Scene::Agent&, std::string_view) const;

  /// Few enough for names and bold lines.
  [[nodiscard]] bool few() const { return scene_.agents.size() <= 30; }

  [[nodiscard]] std::string pixels(double count) const {
    return fmt::format("{:.3g}", count * pixel_);
  }

  [[nodiscard]] Point on_paper(Point on_sheet) const {
    return (on_sheet - bounds_.low) * (1 / pixel_) + Point{margin, margin};
  }

  [[nodiscard]] std::string layer(std::string_view attributes, Draw draw) const {
    std::string text = fmt::format("<g {}>\n", attributes);
    for (std::size_t i = 0; i < scene_.agents.size(); ++i) {
      text += (this->*draw)(scene_.agents[i], agent_colour(i));
    }
    return text + "</g>\n";
  }

  [[nodiscard]] std::string floor() const {
    const Occupancy& map = scene_.map.occupancy;
    return fmt::format(R"svg(<g transform="matrix({})"><path d="M0 0h{}v{}H0z" fill="#c5cedb"/>)svg"
                       R"(<path d="{}" fill="#fcfdfe" stroke="#66758c" stroke-width="{}"/></g>)"
                       "\n",
                       sheet_.grid_matrix(scene_.map), map.width(), map.height(),
                       free_space_outline(map), pixels(1));
  }

  [[nodiscard]] std::string zones() const {
    std::string text;
    for (const Zone& zone : scene_.zones) {
      const ZoneShape shape(sheet_, zone, scene_.map.in_cells);
      text += fmt::format(
          R"svg(<path d="{0}" transform="matrix({1})" fill="{2}" fill-opacity="0.16"/>)svg"
          R"svg(<g transform="translate({3} {4}) scale({5:.7g})">)svg"
          R"(<text y="{6}" font-size="11" text-anchor="middle" fill="{2}">{7}</text>)",
          shape.area, shape.matrix, shape.colour, sheet_.number(shape.middle.x),
          sheet_.number(shape.middle.y), pixel_, shape.angle ? 28 : 4, shape.label);
      if (shape.angle) {
        text +=
            fmt::format(R"svg(<path d="{}" transform="rotate({})" )svg"
                        R"(fill="none" stroke="{}" stroke-width="2"/>)",
                        ZoneShape::arrow, rounded(*shape.angle / half_turn * 180, 1), shape.colour);
      }
      text += "</g>\n";
    }
    return text;
  }

  [[nodiscard]] std::string closures() const {
    std::string text;
    for (const Scene::Closure& closure : scene_.closures) {
      text += fmt::format(R"(<path d="{}" fill="#dc2626" fill-opacity="0.14" stroke="#dc2626" )"
                          R"(stroke-width="{}" stroke-dasharray="{}">)"
                          "<title>closed from {:g} s{}</title>{}</path>\n",
                          sheet_.area(closure.corners), pixels(1), pixels(4), closure.from,
                          std::isinf(closure.until) ? "" : fmt::format(" to {:g} s", closure.until),
                          playback_ ? playback_->shown(closure.from, closure.until) : "");
    }
    return text;
  }

  [[nodiscard]] std::string route(const Scene::Agent& agent, std::string_view colour) const {
    if (agent.trajectory.waypoints.size() < 2) return {};
    std::vector<Point> points;
    for (const Waypoint& at : track(sheet_, agent, pixel_ / 4)) points.push_back(point_of(at.pose));
    return fmt::format("<path d=\"{}\" stroke=\"{}\"/>\n", sheet_.line(points), colour);
  }

  [[nodiscard]] std::string standing_at(Pose pose, const std::string& content) const {
    const Pose at = sheet_.place(pose);
    return fmt::format("<g transform=\"translate({} {}) rotate({})\">{}</g>\n", sheet_.number(at.x),
                       sheet_.number(at.y), rounded(at.angle / half_turn * 180, 1), content);
  }

  [[nodiscard]] std::string arrow(const Scene::Agent& agent, std::string_view colour) const {
    if (!agent.has_heading) return {};
    return fmt::format(R"(<path d="{}" fill="{}" stroke="none"/>)", sheet_.arrow(agent.footprint),
                       colour);
  }

  /// A goal without a heading is a disc that the robot fits at any.
  [[nodiscard]] std::string goal(const Scene::Agent& agent, std::string_view colour) const {
    const bool planned = !agent.trajectory.waypoints.empty();
    const bool round = agent.any_goal_heading && !planned;
    const Footprint shape = round ? Footprint::disc(agent.footprint.radius()) : agent.footprint;
    return standing_at(planned ? agent.trajectory.waypoints.back().pose : agent.goal,
                       fmt::format(R"(<path d="{}" stroke="{}"/>{})", sheet_.body(shape), colour,
                                   agent.any_goal_heading ? "" : arrow(agent, colour)));
  }

  [[nodiscard]] std::string body(const Scene::Agent& agent, std::string_view colour) const {
    return fmt::format(R"(<title>{}</title><path d="{}" fill="{}"/>{})", xml_text(agent.name),
                       sheet_.body(agent.footprint), colour, arrow(agent, "#fff"));
  }

  [[nodiscard]] std::string start(const Scene::Agent& agent, std::string_view colour) const {
    return standing_at(agent.start, body(agent, colour));
  }

  /// A viewer that does not animate shows it at its start.
  [[nodiscard]] std::string driving(const Scene::Agent& agent, std::string_view colour) const {
    if (!playback_ || agent.trajectory.waypoints.empty()) return start(agent, colour);
    const std::vector<Waypoint> way = track(sheet_, agent, pixel_ / 2);
    const auto place = [&](Pose at) { return sheet_.number(at.x) + ' ' + sheet_.number(at.y); };
    const auto angle = [](Pose at) { return rounded(at.angle / half_turn * 180, 1); };
    return fmt::format(
        "<g transform=\"translate({})\">{}{}<g transform=\"rotate({})\">{}{}</g></g>\n",
        place(way.front().pose), playback_->transform("translate", way, place),
        playback_->shown(0, agent.gone), angle(way.front().pose),
        playback_->transform("rotate", way, angle), body(agent, colour));
  }

  /// The cells from the robot's origin up to its highest point, at its start.
  [[nodiscard]] double height_of(const Scene::Agent& agent) const {
    const double radius = sheet_.length(agent.footprint.radius());
    const Frame frame(sheet_.place(agent.start));
    double height = agent.footprint.is_disc() ? radius : -radius;
    for (const Point corner : sheet_.corners(agent.footprint)) {
      height = std::max(height, -frame.rotated(corner).y);
    }
    return height;
  }

  /// A dot in the colour of the awaited robot, wherever this one waits for it.
  [[nodiscard]] std::string waits_for(const Scene::Agent& agent, std::string_view colour) const {
    std::string text;
    if (agent.trajectory.waypoints.empty()) return text;
    for (const Scene::Wait& wait : agent.waits_for) {
      const Point at = on_paper(sheet_.place(point_of(agent.trajectory.pose_at(wait.from))));
      text += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="2.8" fill="{}" stroke="{}">)"
                          "<title>{} waits for {} from {:g} s to {:g} s</title></circle>\n",
                          at.x, at.y, agent_colour(wait.agent), colour, xml_text(agent.name),
                          xml_text(scene_.agents[wait.agent].name), wait.from, wait.until);
    }
    return text;
  }

  /// Numbers stand by a station of one robot; those of a shared one are in its title alone.
  [[nodiscard]] std::string diamond(const Station& station) const {
    const Point at = on_paper(sheet_.place(station.at));
    std::string title;
    for (const auto& [agent, numbers] : station.visits) {
      title += fmt::format("{}{}: stop {}", title.empty() ? "" : "\n",
                           xml_text(scene_.agents[agent].name), stop_numbers(numbers));
    }
    const int reach = few() ? 6 : 3;
    std::string text =
        fmt::format(R"(<path d="M{0:.1f} {1:.1f}l{2} {2} -{2} {2} -{2} -{2}z" fill="{3}">)"
                    "<title>{4}</title></path>\n",
                    at.x, at.y - reach, reach, station.colour(), title);
    if (!few() || station.shared() || !station.fault.empty()) return text;
    return text + fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" fill=\"{}\">{}</text>\n", at.x,
                              at.y + reach + 12, station.colour(),
                              stop_numbers(station.visits.begin()->second));
  }

  /// Nothing without a text. `radius` is the robot's, in cells.
  [[nodiscard]] std::string fault_ring(Point on_map, double radius, const std::string& text) const {
    if (text.empty()) return {};
    const Point at = on_paper(sheet_.place(on_map));
    const double reach = radius / pixel_;
    return fmt::format(R"(<circle cx="{0:.1f}" cy="{1:.1f}" r="{2:.1f}" fill="none" )"
                       R"(stroke="#dc2626" stroke-width="2.5"/>)"
                       R"(<text x="{0:.1f}" y="{3:.1f}" fill="#dc2626">{4}</text>)"
                       "\n",
                       at.x, at.y, reach + 6, at.y + reach + 19, xml_text(text));
  }

  /// The name, unless the robot drives away from it, and a ring round a misplaced start or goal.
  [[nodiscard]] std::string labels(const Scene::Agent& agent, std::string_view colour) const {
    std::string text;
    const auto mark = [&](Pose pose, const char* what, const std::string& fault) {
      if (fault.empty()) return;
      text += fault_ring(point_of(pose), sheet_.length(agent.footprint.radius()),
                         fmt::format("{}: {} {}", agent.name, what, fault));
    };
    mark(agent.start, "start", agent.start_fault);
    mark(agent.goal, "goal", agent.goal_fault);
    if (!few() || playback_ || !agent.start_fault.empty()) return text;
    const Point at = on_paper(sheet_.place(point_of(agent.start)));
    return text + fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" fill=\"{}\">{}</text>\n", at.x,
                              std::max(at.y - height_of(agent) / pixel_ - 4, margin), colour,
                              xml_text(agent.name));
  }

  [[nodiscard]] std::string caption() const {
    const std::size_t count = scene_.agents.size();
    std::string text = fmt::format("{} robot{}", count, count == 1 ? "" : "s");
    if (!scene_.status.empty()) text += ", " + scene_.status;
    if (scene_.cost) text += fmt::format(", cost {} s", rounded(*scene_.cost, 3));
    if (scene_.lower_bound) text += fmt::format(", bound {} s", rounded(*scene_.lower_bound, 3));
    if (playback_) text += fmt::format(", at {:g} times real time", playback_->speed());
    return text;
  }

  const Scene& scene_;
  std::optional<Playback> playback_;
  Sheet sheet_;
  Bounds bounds_;
  Point size_;
  double pixel_;  // in cells
  std::vector<Station> stations_;
};

}  // namespace detail

MAMP_DECL std::string to_svg(const Scene& scene) {
  detail::check_scene(scene);
  return detail::Still(scene).svg();
}

MAMP_DECL std::string to_animated_svg(const Scene& scene, double speed) {
  detail::check_scene(scene);
  if (!(speed >= 1e-3 && speed <= 1e6)) throw Error("speed", "must be from 0.001 to 1e6");
  return detail::Still(scene, detail::Playback(scene, speed)).svg();
}

}  // namespace mamp
