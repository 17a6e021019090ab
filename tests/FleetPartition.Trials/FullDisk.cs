namespace FleetPartition.Trials;

/// <summary>SQLite on a small file system of its own, which fills up and then turns read-only.</summary>
internal static class FullDisk
{
    private const int MaxSubmissions = 2000;

    /// <summary>The jobs to cancel and delete on the full disk. Their writes together exceed the service's reserve.</summary>
    private const int Unwanted = 100;

    public static async Task RunAsync()
    {
        using var disk = new ScratchFolder();
        await Machine.ExecuteAsync("mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", disk.Path);
        try
        {
            await using var service = await ServiceProcess.StartAsync("--database", disk["jobs.db"], "--workers", "1");
            await TryAsync(service, disk);
        }
        finally
        {
            await Machine.ExecuteAsync("umount", disk.Path);
        }
    }

    /// <summary>
    /// Writes until the disk refuses. The free space cannot be known beforehand, since the service is writing too.
    /// </summary>
    private static async Task UseUpSpaceAsync(ScratchFolder disk)
    {
        var drive = new DriveInfo(disk.Path);
        await using var ballast = new FileStream(
            disk["ballast"],
            FileMode.Append,
            FileAccess.Write,
            FileShare.None,
            bufferSize: 0
        );
        try
        {
            while (true)
                await ballast.WriteAsync(new byte[4096]);
        }
        catch (IOException) when (drive.AvailableFreeSpace < drive.TotalSize / 100) { }
    }

    private static async Task TryAsync(ServiceProcess service, ScratchFolder disk)
    {
        var blocker = await service.Client.StartAsync(Problems.Endless());
        List<string> accepted = [];
        async Task SubmitAsync() =>
            accepted.Add((await service.Client.SubmitAsync(Trial.QuickButHeavy(accepted.Count))).Id);
        async Task FillAsync()
        {
            await UseUpSpaceAsync(disk);
            string? refusal = null;
            while (refusal is null && accepted.Count < MaxSubmissions)
                refusal = await Trial.RefusalAsync(SubmitAsync());
            Trial.Require(refusal == "DATABASE_FULL", $"A full disk gave {refusal}.");
            Trial.Require(
                (await service.Client.GetAsync(accepted[0])).State == JobState.Queued,
                "A job cannot be read on a full disk."
            );
        }

        for (var i = 0; i < 10; i++)
            await SubmitAsync();
        List<string> unwanted = [];
        while (unwanted.Count < Unwanted)
            unwanted.Add((await service.Client.SubmitAsync(Trial.QuickButHeavy())).Id);
        await FillAsync();
        foreach (var id in unwanted)
        {
            // Whatever one of them frees is taken again at once.
            await UseUpSpaceAsync(disk);
            Trial.Require(
                (await service.Client.CancelAsync(id)).State == JobState.Cancelled,
                "A job was not cancelled."
            );
            await UseUpSpaceAsync(disk);
            await service.Client.DeleteAsync(id);
        }

        File.Delete(disk["ballast"]);
        await SubmitAsync();
        await FillAsync();
        await service.KillAsync();

        await Machine.ExecuteAsync("mount", "-o", "remount,ro", disk.Path);
        var start = await Machine.RunAsync(
            ServiceProcess.Command("serve", "--grpc-port", "0", "--http-port", "0", "--database", disk["jobs.db"])
        );
        Trial.Require(
            start.ExitCode == 1 && start.Errors.Contains("read-only", StringComparison.OrdinalIgnoreCase),
            $"A read-only disk gave {start}."
        );
        await Machine.ExecuteAsync("mount", "-o", "remount,rw", disk.Path);

        File.Delete(disk["ballast"]);
        await service.LaunchAsync();
        await service.Client.CancelAsync(blocker.Id);
        foreach (var (seed, id) in accepted.Index())
            Answers.Check(Trial.QuickButHeavy(seed), (await service.Client.WatchAsync(id)).Partition);
        Console.WriteLine(
            $"full: DATABASE_FULL; {Unwanted} jobs were cancelled and deleted, and jobs were taken again once there was room\nread-only: "
                + $"{start.Errors.Trim()}\nall {accepted.Count} accepted jobs were finished and verified"
        );
    }
}
