package dabc.event.build;

import dabc.event.Event;
import dabc.event.FragmentSource;
import dabc.event.truth.Fragment;
import java.nio.ByteBuffer;
import java.util.List;

/** Hands out a source's fragments as simulated time reaches their triggers. */
final class SimulatedSource implements FragmentSource, Event {
    private final List<Fragment> fragments;
    private int arrived;
    private int next;

    SimulatedSource(List<Fragment> fragments) {
        this.fragments = fragments;
    }

    void arriveUpTo(int triggerId) {
        while (arrived < fragments.size() && fragments.get(arrived).triggerId() <= triggerId) {
            arrived++;
        }
    }

    Fragment present() {
        return fragments.get(next);
    }

    @Override
    public boolean hasFragment() {
        return next < arrived;
    }

    @Override
    public Event fragment() {
        return this;
    }

    @Override
    public void consume() {
        next++;
    }

    @Override
    public boolean hasEnded() {
        return next == fragments.size();
    }

    @Override
    public int lookAhead(int wanted) {
        return Math.min(wanted, arrived - next - 1);
    }

    @Override
    public long numberAhead(int places) {
        return fragments.get(next + places).number();
    }

    @Override
    public Horizon horizon() {
        return arrived == fragments.size() ? Horizon.END : Horizon.OPEN;
    }

    @Override
    public ByteBuffer data() {
        return ByteBuffer.allocate(0);
    }

    @Override
    public int offset() {
        return 0;
    }

    @Override
    public int size() {
        return 0;
    }

    @Override
    public long number() {
        return present().number();
    }

    @Override
    public int trigger() {
        return role().ordinal();
    }

    @Override
    public Role role() {
        return present().role();
    }
}
