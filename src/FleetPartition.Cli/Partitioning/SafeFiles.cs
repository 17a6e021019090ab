namespace FleetPartition.Cli.Partitioning;

/// <summary>Writes files so that a failure, such as a full disk, leaves the old ones as they were.</summary>
internal static class SafeFiles
{
    /// <summary>Each is written beside its place. They are renamed only when all are on the disk.</summary>
    public static void Write(IEnumerable<(string Path, ReadOnlyMemory<byte> Content)> files)
    {
        List<(string Temporary, string Path)> written = [];
        try
        {
            foreach (var (given, content) in files)
            {
                if (MayBeDeviceOrPipe(given))
                {
                    WriteInto(given, content.Span);
                    continue;
                }

                var path = Followed(given);
                var folder = Directory.CreateDirectory(Path.GetDirectoryName(path)!).FullName;
                var temporary = Path.Combine(folder, $".fleetpartition-{Guid.NewGuid():N}.tmp");
                written.Add((temporary, path));
                WriteBeside(path, temporary, content.Span);
            }

            foreach (var (temporary, path) in written.Where(file => File.Exists(file.Temporary)))
                Replace(path, temporary);
        }
        finally
        {
            foreach (var (temporary, _) in written.Where(file => File.Exists(file.Temporary)))
                File.Delete(temporary);
        }
    }

    /// <summary>A rename would replace such a file, where the caller wants to write into it.</summary>
    /// <remarks>.NET does not tell a file's kind. But a device or a pipe has no length, and an empty file has nothing to lose.</remarks>
    private static bool MayBeDeviceOrPipe(string path)
    {
        var full = Path.GetFullPath(path);
        return Path.GetDirectoryName(full) is "/dev" or "/dev/fd" or "/proc/self/fd"
            || new FileInfo(Followed(full)) is { Exists: true, Length: 0 };
    }

    /// <summary>A symbolic link stays, and the file that it leads to is replaced.</summary>
    private static string Followed(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    private static void WriteBeside(string path, string temporary, ReadOnlySpan<byte> content)
    {
        try
        {
            using var file = File.OpenHandle(temporary, FileMode.CreateNew, FileAccess.Write);
            if (!OperatingSystem.IsWindows() && File.Exists(path))
                File.SetUnixFileMode(file, File.GetUnixFileMode(path));
            RandomAccess.Write(file, content, fileOffset: 0);
            RandomAccess.FlushToDisk(file);
        }
        catch (UnauthorizedAccessException) when (!File.Exists(temporary))
        {
            // The folder takes no new file, but the file itself may be writable.
            WriteInto(path, content);
        }
        catch (Exception failure) when (failure is IOException or ArgumentOutOfRangeException)
        {
            throw new IOException(
                $"\"{path}\" could not be written, and is as it was. {CauseOf(failure).Replace(temporary, path)}",
                failure
            );
        }
    }

    private static void Replace(string path, string temporary)
    {
        try
        {
            File.Move(temporary, path, overwrite: true);
        }
        catch (IOException) when (File.Exists(path))
        {
            // A file that is mounted into a container cannot be renamed over.
            WriteInto(path, File.ReadAllBytes(temporary));
        }
    }

    private static void WriteInto(string path, ReadOnlySpan<byte> content)
    {
        try
        {
            File.WriteAllBytes(path, content);
        }
        catch (ArgumentOutOfRangeException failure)
        {
            throw new IOException($"\"{path}\" could not be written. {CauseOf(failure)}", failure);
        }
    }

    /// <summary>.NET reports a limit on the size of files as an argument out of range.</summary>
    private static string CauseOf(Exception failure) =>
        failure is ArgumentOutOfRangeException ? "The file is larger than the system allows." : failure.Message;
}
