using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace EmgLab.Tests;

public class SlurmTests : Workspace
{
    [Fact]
    public void A_dry_run_writes_scripts_that_keep_odd_paths_as_text()
    {
        var data = Write("it's $(touch ran) `data`", Noise(rateHz: 4000, length: 4000));
        var printed = Run(
            "slurm",
            "--partition",
            "gpu",
            "--time",
            "1:00:00",
            "--mem",
            "8G",
            "--dry-run",
            "evaluate",
            "--model",
            "knn",
            "--data",
            data
        );
        Assert.Matches("'--partition=gpu' '--time=1:00:00' '--mem=8G' '--array=0-3'", printed);
        Variables["SLURM_ARRAY_TASK_ID"] = "2";
        Succeeded(Installation.Run("bash", [In("out/slurm/folds.sh")], Variables));
        Assert.Single(Directory.GetFiles(Folder, "fold.json", SearchOption.AllDirectories));
        Assert.False(File.Exists(In("ran")));
        Assert.Contains(
            "3 folds did not finish",
            Installation.Run("bash", [In("out/slurm/merge.sh")], Variables).Errors
        );
        Assert.Contains("'--gres=gpu:1'", Run("slurm", "--gpus", "1", "--dry-run", "reproduce", "hassan"));
    }

    [SkippableFact]
    public void A_cancelled_task_is_submitted_again_and_the_result_equals_a_local_run()
    {
        Skip.If(
            !Environment.IsPrivilegedProcess || !File.Exists("/usr/sbin/slurmctld"),
            "This needs root and Debian's slurm-wlm and munge."
        );
        var state = Directory.CreateTempSubdirectory("slurm").FullName;
        var daemons = new List<Process>();
        string Slurm(string program, params string[] arguments) =>
            Installation.Run(program, arguments, Variables).Output.Trim();
        try
        {
            StartCluster(state, daemons);
            Await(() => Slurm("sinfo", "-h", "-o", "%T") == "idle", 200);
            string[] command =
            [
                "evaluate",
                "--model",
                "lstm",
                "--folds",
                "3",
                "--data",
                Write("data", Noise(rateHz: 4000, length: 8000)),
            ];
            var job = Run(["slurm", "--cpus", "1", .. command]).Split("Folds: job ")[1].Split('\n')[0];
            Slurm("scancel", $"{job}_2");
            Await(() => Slurm("squeue", "-h") == "", 300);
            Assert.False(File.Exists(In("out/lstm/result.json")));
            Assert.StartsWith("1 of 3 folds to run", Run(["slurm", "--cpus", "1", .. command]));
            Await(() => Slurm("squeue", "-h") == "", 300);
            Run([.. command, "--out", "local"]);
            Assert.Equal(
                File.ReadAllText(In("local/lstm/predictions.csv")),
                File.ReadAllText(In("out/lstm/predictions.csv"))
            );
        }
        finally
        {
            foreach (var daemon in daemons)
            {
                daemon.Kill(entireProcessTree: true);
                daemon.WaitForExit();
                daemon.Dispose();
            }
            Directory.Delete(state, recursive: true);
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private void StartCluster(string state, List<Process> daemons)
    {
        var host = Dns.GetHostName().Split('.')[0];
        File.WriteAllBytes($"{state}/munge.key", System.Security.Cryptography.RandomNumberGenerator.GetBytes(128));
        Variables["SLURM_CONF"] = Write(
            "slurm.conf",
            $"""
            ClusterName=test
            SlurmctldHost={host}(127.0.0.1)
            SlurmctldPort={FreePort()}
            SlurmdPort={FreePort()}
            SlurmUser=root
            AuthInfo=socket={state}/munge.socket
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            JobAcctGatherType=jobacct_gather/none
            MpiDefault=none
            SchedulerParameters=sched_interval=1,batch_sched_delay=0
            SlurmdParameters=config_overrides
            StateSaveLocation={state}
            SlurmdSpoolDir={state}/spool
            SlurmctldPidFile={state}/controller.pid
            SlurmdPidFile={state}/node.pid
            NodeName={host} NodeAddr=127.0.0.1 CPUs=1
            PartitionName=main Nodes=ALL Default=YES

            """
        );
        daemons.Add(
            StartProgram(
                "/usr/sbin/munged",
                "--foreground",
                "--force",
                $"--socket={state}/munge.socket",
                $"--key-file={state}/munge.key",
                $"--pid-file={state}/munge.pid",
                $"--seed-file={state}/seed"
            )
        );
        Await(() => Path.Exists($"{state}/munge.socket"));
        daemons.Add(StartProgram("/usr/sbin/slurmctld", "-D"));
        daemons.Add(StartProgram("/usr/sbin/slurmd", "-D", "-N", host));
    }
}
