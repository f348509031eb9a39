// Lets a public struct gain members while `auto [a, b] = value` goes on naming its first ones.
#pragma once

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

namespace mamp {
namespace detail {

/// Specialized with a `value`: a tuple of pointers to the members that a binding names.
template <class Struct>
struct FirstMembers {};

template <class Struct>
concept HasFirstMembers = requires {
  FirstMembers<Struct>::value;
};

}  // namespace detail

template <std::size_t Place, class Struct>
requires detail::HasFirstMembers<std::remove_cvref_t<Struct>>
constexpr auto&& get(Struct&& whole) {
  return std::forward<Struct>(whole).*
         std::get<Place>(detail::FirstMembers<std::remove_cvref_t<Struct>>::value);
}

namespace io {
using mamp::get;
}  // namespace io

}  // namespace mamp

template <mamp::detail::HasFirstMembers Struct>
struct std::tuple_size<Struct>
    : std::tuple_size<decltype(mamp::detail::FirstMembers<Struct>::value)> {};

template <std::size_t Place, mamp::detail::HasFirstMembers Struct>
struct std::tuple_element<Place, Struct>
    : std::remove_reference<decltype(mamp::get<Place>(std::declval<Struct&>()))> {};
