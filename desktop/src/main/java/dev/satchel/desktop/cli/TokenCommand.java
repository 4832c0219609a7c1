package dev.satchel.desktop.cli;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Admin;
import dev.satchel.desktop.text.Amounts;
import dev.satchel.protocol.wire.Role;
import dev.satchel.protocol.wire.Token;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "token",
        description = "Manages a server's users. It needs an admin token.",
        subcommands = {TokenCommand.Add.class, TokenCommand.Revoke.class, TokenCommand.Show.class})
final class TokenCommand {
    @Command(name = "add", description = "Makes a token that can read and write, and prints it this once.")
    static final class Add implements Action {
        @Parameters(paramLabel = "NAME", description = "The user, who is shown as the author of their commits.")
        String name = "";

        @Option(names = "--read-only", description = "It can only read.")
        boolean readOnly;

        @Option(names = "--admin", description = "It can also manage tokens and look after the server.")
        boolean admin;

        @Override
        public Exit run(Context context) {
            if (readOnly && admin) {
                throw context.usage("Give --read-only or --admin, not both");
            }
            Role role = admin ? Role.ADMIN : readOnly ? Role.READ_ONLY : Role.WRITE;
            Token token = adminOf(context).addToken(name, role, context.cancellation());
            String secret = requireNonNull(token.secret());
            context.output().note("The token of " + token + ", which is shown only this once:");
            context.output()
                    .result("name", token.name())
                    .result("role", token.role())
                    .result("token", secret)
                    .line(secret);
            return Exit.DONE;
        }
    }

    @Command(name = "revoke", description = "Makes a token useless at once.")
    static final class Revoke implements Action {
        @Parameters(paramLabel = "NAME")
        String name = "";

        @Override
        public Exit run(Context context) {
            if (name.isBlank()) {
                throw context.usage("The name is empty");
            }
            adminOf(context).revokeToken(name, context.cancellation());
            context.output().result("name", name).line("Revoked the token of " + name + ".");
            return Exit.DONE;
        }
    }

    @Command(name = "list", description = "Lists the users, each with their role.")
    static final class Show implements Action {
        @Override
        public Exit run(Context context) {
            List<Token> tokens = adminOf(context).tokens(context.cancellation());
            tokens.forEach(context.output().results("tokens", Json::token, Show::line));
            if (tokens.isEmpty()) {
                context.output().note("There are no tokens yet. 'satchel token add NAME' makes one.");
            }
            return Exit.DONE;
        }

        private static String line(Token token) {
            return "%-9s  %s  %s".formatted(token.role().text(), Amounts.time(token.created()), token.name());
        }
    }

    private static Admin adminOf(Context context) {
        if (context.remote().isEmbedded()) {
            throw context.usage("The server inside Satchel has no users; name another with --remote");
        }
        return context.workspace().admin();
    }
}
