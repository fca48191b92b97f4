import os
import unittest
from subprocess import run

from support import BESSELCERT, CommandTest

# Shared memory only: the ranks are all on this machine.
MPIRUN = ["mpirun", "--oversubscribe", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"] + (
    ["--allow-run-as-root"] if os.geteuid() == 0 else []
)


class Alone(CommandTest):
    def test_a_plain_run_inside_a_job_step_is_told_how_to_run(self):
        words = "table J --orders 0 --x 1:3"
        step = ["env", "LSAN_OPTIONS=detect_leaks=0", "OMPI_MCA_btl=self", "OMPI_MCA_ess_singleton_isolated=1"]
        step += ["SLURM_STEP_NUM_TASKS=4"]
        self.assertIn("BESSELCERT_ALONE=1", self.execute([*step, BESSELCERT, *words.split()], 2).stderr)
        alone = self.execute([*step, "BESSELCERT_ALONE=1", BESSELCERT, *words.split()])
        self.assertEqual(alone.stdout, self.output(words))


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

    def test_ranks_with_different_jobs_are_never_merged(self):
        def pair(first, second, status):
            ranks = [["-n", 1, "-wdir", self.folder / folder, BESSELCERT, *words.split()]
                     for folder, words in (("a", first), ("b", second))]
            return self.execute(["env", "LSAN_OPTIONS=detect_leaks=0", *MPIRUN, *ranks[0], ":", *ranks[1]], status)

        for folder, x in (("a", 1), ("b", 2)):
            (self.folder / folder).mkdir()
            self.write(f"{folder}/points.csv", "function,order,x\n" + f"J,0,{x}\n" * 40)
        table = "table J --orders 0 --x 1:40"
        for first, second, what in [
            (table, table.replace("J", "Y"), "arguments"),
            (table, "certify --orders 0", "arguments"),
            ("table --points points.csv", "table --points points.csv", "files of points"),
        ]:
            result = pair(first, second, 2)
            self.assertIn("have different " + what, result.stderr)
            self.assertEqual(result.stdout, "")
        self.assertEqual(pair(table + " --threads 1", table + " --threads=2", 0).stdout, self.output(table))

    def test_trouble_on_one_rank_stops_them_all_once(self):
        past_the_limit = self.together(3, "table J --orders 1e7 --x 1:39,1e7+1j -o t.csv", 3)
        self.assertEqual(past_the_limit.stderr.count("could not decide"), 1)
        self.together(2, "table J --orders 0 --x 1 -o no/folder.csv", 2)
        self.together(2, "certify --orders 64 --kappa 16 --beta 16 --modes 64 --nodes dht", 1)
        self.assertEqual(self.files(), [])
