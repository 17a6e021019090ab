using FleetPartition.Seeds;

return args is ["clear", .. var rest]
    ? ClearCommand.Create().Parse(rest).Invoke()
    : SeedsCommand.Create().Parse(args).Invoke();
