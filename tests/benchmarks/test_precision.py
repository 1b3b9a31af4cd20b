from tests.benchmarks.precision import digest, read_labels, samples, table


def found(count):
    """Example n has the phrases n, and the first 1,000 phrases occur once more."""
    phrases = [((f"s{n}",), (f"t{n}",)) for n in range(count)]
    return {*enumerate(phrases), *enumerate(phrases[:1000], 10_000)}


def test_the_accumulated_sample_skips_the_commonest_thousand():
    drawn = samples(found(1500), set())
    numbers = {name: [int(s[0][1:]) for s, _ in sample] for name, sample in drawn.items()}
    assert [len(sample) for sample in drawn.values()] == [100, 100, 100]
    assert min(numbers["accumulated"]) >= 1000 > max(numbers["accumulated, seen twice or more"])


def test_a_small_change_keeps_most_of_a_sample():
    before, after = samples(found(2000), set()), samples(found(2020), set())
    assert all(len({*before[name]} & {*after[name]}) >= 90 for name in before)


def test_precision_counts_only_what_is_labelled():
    good, bad, unseen = ((("a",), (word,)) for word in "xyz")
    labels = {digest(good): True, digest(bad): False}
    single, other = table({"single": [good, good, good, bad, unseen], "other": [unseen]}, labels)
    assert (single["drawn"], single["model-labelled"], single["precision %"]) == (5, 4, 75)
    assert (other["model-labelled"], other["precision %"]) == (0, None)


def test_the_labels_hold_hashes_and_no_text():
    labels = read_labels()
    assert {len(bytes.fromhex(key)) for key in labels} == {8}
    assert set(labels.values()) == {True, False}
