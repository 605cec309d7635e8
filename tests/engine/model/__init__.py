"""A slow, plain statement of the trading rules, against which the engine is compared.

It shares no code and no data with the engine. Paragraphs are those of Detailed Rules IV, unless
they are marked ATS, GC or BS.
"""
