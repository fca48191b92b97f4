#define BOOST_TEST_MODULE besselcert
#include <boost/test/unit_test.hpp>
