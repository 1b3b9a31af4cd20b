"""A script: CoNLL-U on standard input, a UDPipe model on standard output.

Its one argument is the number of passes over the text.
"""

import sys

# Smaller than UDPipe's defaults, so that training does not dwarf the rest of learning.
TAGGER = "models=1;iterations={};use_xpostag=0;provide_xpostag=0;use_feats=0;provide_feats=0"
PARSER = "iterations={};hidden_layer=32;embedding_form=32;embedding_feats=0;structured_interval=0"


def main() -> None:
    from ufal import udpipe

    reader, error = udpipe.InputFormat.newConlluInputFormat(), udpipe.ProcessingError()
    reader.setText(sys.stdin.buffer.read().decode())
    sentences, sentence = udpipe.Sentences(), udpipe.Sentence()
    while reader.nextSentence(sentence, error):
        sentences.append(sentence)
        sentence = udpipe.Sentence()
    if not error.occurred():
        tagger, parser = TAGGER.format(sys.argv[1]), PARSER.format(sys.argv[1])
        model = udpipe.Trainer.train(
            "morphodita_parsito", sentences, udpipe.Sentences(), "none", tagger, parser, error
        )
    if error.occurred():
        raise RuntimeError(error.message)
    sys.stdout.buffer.write(model)


if __name__ == "__main__":
    main()
