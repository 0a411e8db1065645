# A comment.
Creator "a test"
graph [
  edge [ source 7 target 3 value 2 ]
  node [ id 7 label "Ann" graphics [ x 1.5 id 9 ] ]
  node [ id 3 label "Bob" ]
  node [ id 0 label "Zo&#235; Li" ]
  node [ id 5 label "Dee" ]
  edge [ source 0 target 7 value 1.2E3 ]
  edge [ source 3 target 0 value 5 ]
  edge [ source 5 target 0 value 1 ]
]
