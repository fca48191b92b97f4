"""tools/run on machines that lack things. Its whole PATH is stand-ins that record how they were called."""

import os
import shutil
import unittest

from support import ROOT, CommandTest

ALL_BUT_MPFR = '[ "$4" != libmpfr-dev ] && printf installed'


class Run(CommandTest):
    def setUp(self):
        super().setUp()
        for name in ("tools", "path", "build/bin"):
            (self.folder / name).mkdir(parents=True)
        for script in ("run", "setup.sh"):
            shutil.copy(ROOT / "tools" / script, self.folder / "tools")
        for program in ("bash", "dirname", "env", "getconf", "grep", "mkdir", "sed"):
            (self.folder / "path" / program).symlink_to(shutil.which(program))
        self.stand_in("build/bin/besselcert", 'echo "ran $*"')
        self.stand_in("path/cmake", "echo chatter")

    def stand_in(self, name, code="true"):
        self.write(name, f'#!/bin/sh\necho "${{0##*/}} $*" >> "{self.folder}/calls"\n{code}\n')
        (self.folder / name).chmod(0o755)

    def debian(self, apt_get="echo chatter"):
        self.stand_in("path/dpkg-query", ALL_BUT_MPFR)
        self.stand_in("path/apt-cache")
        self.stand_in("path/apt-get", apt_get)

    def run_as(self, user, status=0):
        # Bash takes EUID from the environment if it is there.
        return self.execute(["env", f"PATH={self.folder}/path", f"EUID={user}", "tools/run", "eval"], status)

    def test_root_installs_only_what_is_missing_and_keeps_standard_output_clean(self):
        self.debian()
        self.assertEqual(self.run_as(0).stdout, "ran eval\n")
        self.assertRegex(self.read("calls"), r"(?m)^apt-get install .*Timeout=300 libmpfr-dev$")

    @unittest.skipIf(os.path.exists("/usr/include/flint/arb.h"), "FLINT 3 is installed already")
    def test_arb_comes_from_the_package_that_has_it(self):
        for version, package in [("2.9.0-5", "libflint-arb-dev"), ("3.1.3~p1-1", "libflint-dev")]:
            self.debian()
            self.stand_in("path/dpkg-query", '[ "$4" != libflint-arb-dev ] && printf installed')
            self.stand_in("path/apt-cache", f'echo "  Candidate: {version}"')
            self.run_as(0)
            self.assertRegex(self.read("calls"), rf"(?m)^apt-get install .*Timeout=300 {package}$")

    def test_others_go_through_sudo(self):
        self.debian()
        self.assertIn("please install these packages: libmpfr-dev", self.run_as(1000, status=2).stderr)
        self.stand_in("path/sudo", '"$@"')
        self.assertEqual(self.run_as(1000).stdout, "ran eval\n")
        self.assertRegex(self.read("calls"), r"(?m)^sudo .*apt-get install .*libmpfr-dev$")

    def test_a_failed_installation_or_build_runs_nothing(self):
        self.debian(apt_get="false")
        self.assertIn("could not install these packages: libmpfr-dev", self.run_as(0, status=2).stderr)
        self.debian()
        self.stand_in("path/cmake", '[ "$1" != --build ]')
        self.assertEqual(self.run_as(0, status=2).stdout, "")

    def test_without_apt_it_lists_what_it_needs(self):
        self.stand_in("path/cmake", "false")
        self.assertRegex(self.run_as(0, status=2).stderr, "Debian calls: .*libmpfr-dev")
        self.stand_in("path/dpkg-query", ALL_BUT_MPFR)
        self.assertIn("please install these packages: libmpfr-dev", self.run_as(0, status=2).stderr)
