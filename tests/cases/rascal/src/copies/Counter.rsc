module copies::Counter

public int count = 0;
