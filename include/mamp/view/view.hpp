// The one include for pictures: Scene, make_scene, to_html and to_svg. Needs only mamp::mamp.
#pragma once

#include "mamp/view/html.hpp"
#include "mamp/view/make_scene.hpp"
#include "mamp/view/scene.hpp"
#include "mamp/view/svg.hpp"
