package io.rankstream.streams.internal.cli;

import io.rankstream.streams.internal.links.Signer;
import io.rankstream.streams.internal.service.Service;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flag that opens the web server to the local network, behind a token. */
final class LanOption {
    @Option(
            names = "--lan",
            description = "Lets phones on the local network vote. Makes a token if http.token is not set.")
    private boolean lan;

    private String madeToken = "";

    /** An {@code http.host} that the user has set stays, since it may pick one network of several. */
    Settings applyTo(Settings given) {
        if (!lan) {
            return given;
        }
        Settings settings = given.withDefault(Setting.HTTP_HOST.key(), "0.0.0.0");
        if (given.get(Setting.HTTP_TOKEN).isPresent()) {
            return settings;
        }
        madeToken = Signer.randomText();
        return settings.with(Setting.HTTP_TOKEN.key(), madeToken);
    }

    /** What the organiser needs to know, a line each. A token that the user gave is never shown. */
    List<String> description(Service service) {
        List<String> lines = new ArrayList<>();
        if (!madeToken.isEmpty()) {
            lines.add("Organiser  " + service.url() + "/#token=" + madeToken + " (keep it to yourself)");
        }
        if (lan) {
            lines.add("Phones     "
                    + (PollLinksCommand.isLocal(service.publicUrl())
                            ? "cannot reach this machine, which has no address on a network"
                            : service.publicUrl() + " (if that is the wrong network, set http.public.url)"));
        }
        return lines;
    }
}
