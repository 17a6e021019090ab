using System.CommandLine;
using FleetPartition.Cli;
using FleetPartition.Cli.Partitioning;
using FleetPartition.Cli.Service;

var root = new RootCommand("Divides a workspace between robots: one exact, connected region each.")
{
    new PartitionCommand(),
    new ServeCommand(),
    new HealthCommand(),
};

// No response files: a robot or a map may well be called "@home".
var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0 && args.Length > 0)
{
    foreach (var error in parsed.Errors)
        Terminal.Error(error.Message);
    var command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
    Console.Error.WriteLine($"See \"fleetpartition {command}--help\".");
    return ExitCode.BadInput;
}

// The service drains for longer than the library's own two seconds after SIGTERM.
var invocation = new InvocationConfiguration
{
    ProcessTerminationTimeout = null,
    EnableDefaultExceptionHandler = false,
};
try
{
    var exitCode = await parsed.InvokeAsync(invocation);
    return parsed.Errors.Count > 0 ? ExitCode.BadInput : exitCode;
}
catch (Exception failure) when (failure.GetBaseException() is OutOfMemoryException)
{
    Terminal.Error("There is not enough memory. Allow the process more, or simplify the map.");
    return ExitCode.Failure;
}
catch (Exception defect)
{
    Terminal.Error($"The command met a defect. Please report this with its input: {Defects.Describe(defect)}");
    return ExitCode.Failure;
}
