package io.rankstream.streams.internal.cli;

import io.rankstream.streams.internal.embedded.Loopback;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.service.Service;
import io.rankstream.streams.internal.settings.Identity;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description = {
            "Shows it all at work, in one process, and keeps nothing.",
            "It is fed by FILE, or by a simulated poll whose consensus shifts."
        })
final class DemoCommand extends KafkaCommand {
    @Option(names = "--exit", description = "Stops once FILE is counted, rather than keeping the dashboard up.")
    private boolean exit;

    @Mixin
    private ModelOptions model;

    @Mixin
    private InputOptions input;

    @Mixin
    private LanOption lan;

    @Override
    Map<String, String> flags() {
        return model.flags();
    }

    @Override
    void run(Terminal terminal, Settings given) {
        if (exit && !input.hasFiles()) {
            throw new UserException("--exit goes with a FILE; the simulated poll has no end");
        }
        Identity identity = given.get(Setting.IDENTITY);
        if (identity != Identity.NONE && !input.hasFiles()) {
            throw new UserException("--identity goes with a FILE; the simulated ballots have no voters or ids");
        }
        input.carry(identity);
        LiveView view = new LiveView(terminal);
        try (Inputs inputs = input.hasFiles() ? SendCommand.check(input, terminal, given) : null;
                StopSignal stop = new StopSignal();
                TemporaryFolder folder = new TemporaryFolder()) {
            Omissions omissions = input.omissions();
            if (!omissions.impliedUnseen().isEmpty()) {
                terminal.err().println(Omissions.IMPLIED);
            }
            // One setting spares a definition for each of what may be thousands of polls.
            Settings implied = omissions.impliesUnseenInAll() ? given.with(Setting.OMITTED.key(), "unseen") : given;
            Set<String> toDefine = omissions.impliesUnseenInAll() ? Set.of() : omissions.impliedUnseen();
            Settings settings = forDemo(lan.applyTo(implied), folder.path);
            terminal.err().println("Starting Kafka, a schema registry and Rankstream…");
            try (Service service = Service.start(settings, true, view::accept)) {
                DemoRun run = new DemoRun(terminal, service, view, stop, lan.description(service));
                if (inputs == null) {
                    run.simulate(new DemoFeed(Objects.requireNonNullElse(input.poll(), "lunch")));
                } else {
                    run.replay(inputs, toDefine, !exit, settings.get(Setting.IDENTITY) != Identity.NONE);
                }
                terminal.err().println("Stopping…");
            }
        }
    }

    /** Kafka's settings are left out: made-up ballots must not reach a real cluster that the environment names. */
    private Settings forDemo(Settings given, Path folder) {
        Settings settings = given.withoutPassThrough().with(Setting.DATA_DIR.key(), folder.toString());
        for (Setting<Integer> port :
                List.of(Setting.HTTP_PORT, Setting.EMBEDDED_KAFKA_PORT, Setting.EMBEDDED_REGISTRY_PORT)) {
            if (!Loopback.isFree(settings.get(port))) {
                settings = settings.withDefault(port.key(), "0");
            }
        }
        if (!input.hasFiles() && !given.isSet(Setting.WINDOW_SIZE) && !given.isSet(Setting.WINDOW_ADVANCE)) {
            settings = settings.with(Setting.WINDOW_ADVANCE.key(), "2s")
                    .with(Setting.WINDOW_SIZE.key(), "20s")
                    .withDefault(Setting.WINDOW_GRACE.key(), "1m");
        }
        return settings;
    }

    private static final class TemporaryFolder implements AutoCloseable {
        private final Path path;

        TemporaryFolder() {
            try {
                path = Files.createTempDirectory("rankstream-demo-");
            } catch (IOException e) {
                throw new FailureException("cannot make a temporary folder (" + e + ")", e);
            }
        }

        @Override
        public void close() {
            try {
                Utils.delete(path.toFile());
            } catch (IOException e) {
                throw new FailureException("cannot delete " + path + " (" + e + ")", e);
            }
        }
    }
}
