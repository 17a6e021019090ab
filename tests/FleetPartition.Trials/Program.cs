using System.Globalization;
using FleetPartition.Trials;

const string Usage = """
    Puts real service processes on loopback through what operations can bring. Each trial ends by itself.

      chaos-cluster [JOBS]   three replicas are killed and paused; PostgreSQL and NATS crash (1000 jobs)
      chaos-sqlite [JOBS]    one replica on SQLite is killed again and again (1000 jobs)
      outages                NATS refuses its clients and loses its data; SIGTERM with a call waiting
      nats-failover [JOBS]   each node of a NATS cluster of three is lost in turn (600 jobs)
      promotion [JOBS]       the primary crashes, and its standby is promoted (300 jobs)
      silent-primary [JOBS]  the primary stops answering, and its standby is promoted (300 jobs)
      pooler                 behind PgBouncer, and the documented backup; run it from the repository's root
      upgrade EXECUTABLE     replicas of an earlier release are replaced one by one; needs FLEETPARTITION_UNDER_TEST
      backlog                a newcomer behind another client's 500 jobs, on SQLite and on a cluster
      slow-jobs [SECONDS]    small calls beside a client that sends only slow jobs (60 seconds)
      control-call           small calls balanced by time beside another client's jobs, with one worker a lane
      downloads              small calls beside large downloads, which are then abandoned
      full-disk              a full disk, then a read-only one; needs the right to mount a tmpfs
      limits                 requests just past each limit, with the heap of a 512 MB container
      latency                what the service adds, jobs a second, cancellation, health under load
      soak [MINUTES]         a steady load, with memory sampled (10 minutes)

    FLEETPARTITION_UNDER_TEST names a published executable to try in place of the one built with this.
    """;

int Size(int standard) => args is [_, var size] ? int.Parse(size, CultureInfo.InvariantCulture) : standard;

var trial = args.FirstOrDefault() switch
{
    "chaos-cluster" => Chaos.OnClusterAsync(Size(1000)),
    "chaos-sqlite" => Chaos.OnSqliteAsync(Size(1000)),
    "outages" => Outages.RunAsync(),
    "nats-failover" => Failover.OfNatsAsync(Size(600)),
    "promotion" => Failover.OfPostgresAsync(Size(300)),
    "silent-primary" => Failover.OfSilentPostgresAsync(Size(300)),
    "pooler" => Pooler.RunAsync(),
    "upgrade" when args is [_, var earlier] => Upgrade.RunAsync(earlier),
    "backlog" => FairShares.BacklogAsync(),
    "slow-jobs" => FairShares.SlowJobsAsync(TimeSpan.FromSeconds(Size(60))),
    "control-call" => FairShares.ControlCallAsync(),
    "downloads" => FairShares.DownloadsAsync(),
    "full-disk" => FullDisk.RunAsync(),
    "limits" => Limits.RunAsync(),
    "latency" => Latency.RunAsync(),
    "soak" => Soak.RunAsync(TimeSpan.FromMinutes(Size(10))),
    _ => null,
};
if (trial is null)
{
    Console.Error.WriteLine(Usage);
    return 2;
}

try
{
    await trial;
    return 0;
}
catch (Exception failure)
{
    // Caught, so that each trial's servers are stopped on the way out.
    Console.Error.WriteLine(failure);
    return 1;
}
