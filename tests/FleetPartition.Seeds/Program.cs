using FleetPartition.Seeds;

return args switch
{
    ["clear", .. var rest] => ClearCommand.Create().Parse(rest).Invoke(),
    ["shifts", .. var rest] => ShiftsCommand.Create().Parse(rest).Invoke(),
    ["files", .. var paths] => Judge.Files(paths),
    _ => SeedsCommand.Create().Parse(args).Invoke(),
};
