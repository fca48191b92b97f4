import os
import unittest
from subprocess import run

from support import BESSELCERT, CommandTest

# Shared memory only: the ranks are all on this machine.
MPIRUN = ["mpirun", "--oversubscribe", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"] + (
    ["--allow-run-as-root"] if os.geteuid() == 0 else []
)


@unittest.skipIf(
    "mpi none" in run([BESSELCERT, "--version"], capture_output=True, text=True).stdout, "built without MPI"
)
class Cluster(CommandTest):
    def together(self, ranks, words, status=0):
        # Open MPI leaks at exit, from plugins that it has unloaded and a sanitizer therefore cannot name.
        return self.execute(
            ["env", "LSAN_OPTIONS=detect_leaks=0", *MPIRUN, "-n", ranks, BESSELCERT, *words.split()], status
        )

    def test_several_ranks_give_what_one_does(self):
        self.run_command("table K --orders 0:5 --x 1:9 -o points.csv")
        for words in [
            "table J --orders 0,1024 --x lin:0:2000:3001 --format json",
            "table --points points.csv --prove",
            "certify --orders 0,3,16,32 --kappa 0,16 --beta 0 --modes 128 --blocks 48 --json",
            "hunt y1 --type float --x 1:2 --exhaustive --max-ulp 9 --library libm.so.6 --symbol y1f --json",
        ]:
            alone = self.output(words)
            for ranks in (2, 3):
                self.assertEqual(self.together(ranks, words).stdout, alone)

    def test_trouble_on_one_rank_stops_them_all_once(self):
        past_the_limit = self.together(3, "table J --orders 1e7 --x 1:39,1e7+1j -o t.csv", 3)
        self.assertEqual(past_the_limit.stderr.count("could not decide"), 1)
        self.together(2, "table J --orders 0 --x 1 -o no/folder.csv", 2)
        self.together(2, "certify --orders 64 --kappa 16 --beta 16 --modes 64 --nodes dht", 1)
        self.assertEqual(self.files(), [])
