"""Small MIDI files that mido writes, and short ways to read them."""

import io

from mido import Message, MetaMessage, MidiFile, MidiTrack

import metricsplit
from metricsplit.read.files import read_data
from metricsplit.read.options import ReadOptions


def midi(*tracks, type=1, quarter=480):
    """A track lists notes as (start, end, key, channel=0, velocity=70), and other messages as (tick, message)."""
    file = MidiFile(type=type, ticks_per_beat=quarter)
    for entries in tracks:
        timed = []
        for start, second, *rest in entries:
            if rest:
                key, channel, velocity = *rest, *(0, 70)[len(rest) - 1 :]
                note = Message("note_on", note=key, channel=channel, velocity=velocity)
                timed += [(start, 1, note), (second, 0, note.copy(velocity=0))]
            else:
                timed.append((start, 0, second))
        timed.sort(key=lambda each: each[:2])
        ticks = [0, *(tick for tick, _, _ in timed)]
        file.tracks.append(MidiTrack(each.copy(time=at - ticks[i]) for i, (at, _, each) in enumerate(timed)))
    buffer = io.BytesIO()
    file.save(file=buffer)
    return buffer.getvalue()


def read(data):
    return read_data(data, "a.mid", ReadOptions())


def notes(music):
    """Of each voice that has any."""
    voices = [voice for part in metricsplit.timeline(music).parts for voice in part.voices]
    return [
        [(each.onset, each.duration, [pitch.midi for pitch in each.payload.pitches]) for each in voice if not each.rest]
        for voice in voices
    ]


def text(music):
    return metricsplit.export(metricsplit.notate(music), "text").strip()


def signature(tick, count, unit):
    return tick, MetaMessage("time_signature", numerator=count, denominator=unit)


def meta(tick, kind, **fields):
    return tick, MetaMessage(kind, **fields)


def control(tick, number, value, channel=0):
    return tick, Message("control_change", control=number, value=value, channel=channel)


def program(number, channel=0):
    """It counts from 1."""
    return 0, Message("program_change", program=number - 1, channel=channel)


def line(keys, length=480, channel=0):
    """Notes of one length, in turn. A tuple is a chord."""
    chords = [key if isinstance(key, tuple) else (key,) for key in keys]
    return [(length * at, length * (at + 1), key, channel) for at, chord in enumerate(chords) for key in chord]
