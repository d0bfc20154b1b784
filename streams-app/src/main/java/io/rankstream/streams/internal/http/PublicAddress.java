package io.rankstream.streams.internal.http;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The address that vote links carry, which must work from a voter's phone.
 *
 * @param given the {@code http.public.url}
 */
record PublicAddress(Optional<String> given, Listener listener) {
    /** Interfaces that containers, virtual machines and tunnels add, and that no phone reaches. */
    private static final Pattern VIRTUAL = Pattern.compile(
            "(docker|br-|bridge|veth|virbr|vmnet|vboxnet|cni|lxc|lxd|podman|tun|utun|tap|wg|tailscale|zt).*");

    private static final Pattern REMOTE_HOST =
            Pattern.compile("(?i)(?!localhost(:|$)|127\\.|0\\.0\\.0\\.0|\\[::1?])[\\w.:\\[\\]-]{1,190}");

    /** One of this machine's addresses, and the name of its interface. */
    record Candidate(String device, InetAddress address) {}

    /** The address has no slash at its end. It is found afresh each time, since a laptop changes networks. */
    String url() {
        return given.or(() ->
                        listener.isOnEveryAddress() ? choose(candidates()).map(listener::urlAt) : Optional.empty())
                .orElseGet(listener::url);
    }

    /** The address at which a request came from another machine is known to work, so it is better than a guess. */
    String url(Exchange exchange) {
        return exchange.header("Host")
                .filter(host -> given.isEmpty()
                        && listener.isOnEveryAddress()
                        && REMOTE_HOST.matcher(host).matches())
                .map(host -> "http://" + host)
                .orElseGet(this::url);
    }

    /** The address that the local network most likely reaches. */
    static Optional<InetAddress> choose(List<Candidate> candidates) {
        return candidates.stream()
                .filter(each ->
                        !each.address().isLoopbackAddress() && !each.address().isLinkLocalAddress())
                .min(Comparator.comparing((Candidate each) ->
                                VIRTUAL.matcher(each.device()).matches())
                        .thenComparing(each -> !(each.address() instanceof Inet4Address))
                        .thenComparing(each -> !each.address().isSiteLocalAddress())
                        .thenComparing(Candidate::device))
                .map(Candidate::address);
    }

    private static List<Candidate> candidates() {
        List<Candidate> candidates = new ArrayList<>();
        try {
            for (NetworkInterface device : NetworkInterface.networkInterfaces().toList()) {
                if (device.isUp()) {
                    device.inetAddresses().forEach(address -> candidates.add(new Candidate(device.getName(), address)));
                }
            }
            return candidates;
        } catch (SocketException noNetwork) {
            return candidates;
        }
    }
}
