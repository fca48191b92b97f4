// The numerics of besselcert, for any type of <besselcert/scalar.hpp>.
#pragma once

#include <besselcert/big_float.hpp>
#include <besselcert/cylinder_solver.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/functions.hpp>
#include <besselcert/hankel_solver.hpp>
#include <besselcert/hankel_transform.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/panel_solver.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/radial_grid.hpp>
#include <besselcert/recursions.hpp>
#include <besselcert/sequences.hpp>
#include <besselcert/version.hpp>
#include <besselcert/walls.hpp>
