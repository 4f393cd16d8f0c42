import express from 'express'
import { fromNodeHandler, type NodeHandler } from 'h3'
import multer from 'multer'
import templates from '../../templates?path'

const app = express().set('views', templates).set('view engine', 'pug')
app.post('/express/json', express.json(), (req, res) => void res.cookie('seen', 'yes').status(201).json(req.body))
app.post('/express/upload', multer().single('file'), (req, res) => void res.json({ size: req.file?.size }))
app.get('/express/view', (_req, res) => res.render('welcome', { fruit: 'pear' }))
app.use('/express/static', express.static(templates))

export default fromNodeHandler(app as NodeHandler)
