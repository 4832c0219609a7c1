package dev.satchel.desktop.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "add", description = "Adds files to the open transaction, opening one if need be.")
final class AddCommand implements Action {
    @Mixin
    Additions additions;

    @Override
    public Exit run(Context context) {
        return Gestures.gather(
                context, additions.name("Add", context), changes -> additions.addTo(changes, false, context));
    }
}
